/** Logs of shown items, their clicks and purchases, in the shapes that shops keep them in. */
@NullMarked
package dev.shortlist.importers.clicks;

import org.jspecify.annotations.NullMarked;
