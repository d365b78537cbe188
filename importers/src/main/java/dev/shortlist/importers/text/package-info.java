/** The lines of a file in any encoding, and the account of those that are left out. */
@NullMarked
package dev.shortlist.importers.text;

import org.jspecify.annotations.NullMarked;
