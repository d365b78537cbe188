/** Reads files of events, as people and their tools save them. */
@NullMarked
package dev.shortlist.common.input;

import org.jspecify.annotations.NullMarked;
