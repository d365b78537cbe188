/** Estimates what contenders would have earned on a log of clicks. Start at {@link LogContest}. */
@NullMarked
package dev.shortlist.evaluation.internal.log;

import org.jspecify.annotations.NullMarked;
