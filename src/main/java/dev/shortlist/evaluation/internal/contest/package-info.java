/**
 * Runs contenders over a history of rewards, and reports what they earned. Start at {@link
 * Contest}.
 */
@NullMarked
package dev.shortlist.evaluation.internal.contest;

import org.jspecify.annotations.NullMarked;
