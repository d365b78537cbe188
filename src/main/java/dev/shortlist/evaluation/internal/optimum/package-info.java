/** Finds the best fixed choice in hindsight, with bounds that prove it. Start at {@link Search}. */
@NullMarked
package dev.shortlist.evaluation.internal.optimum;

import org.jspecify.annotations.NullMarked;
