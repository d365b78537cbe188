/** Turns columns into labels: the context of visitors, and the attributes of items. */
@NullMarked
package dev.shortlist.importers.label;

import org.jspecify.annotations.NullMarked;
