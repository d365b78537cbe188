/** Compares learners on a file of events, and prints the result. */
@NullMarked
package dev.shortlist.cli.evaluate;

import org.jspecify.annotations.NullMarked;
