/** Reads a table: its separator, header, quotes, numbers and dates. */
@NullMarked
package dev.shortlist.importers.table;

import org.jspecify.annotations.NullMarked;
