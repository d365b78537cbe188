package dev.shortlist.evaluation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What it means for a tenant that its sets arrive late.
 *
 * @param rounds how late they are. Where configurations differ, it is the longest lag.
 * @param supposed false if every figure of the tenant's report has this lag. True if none has, and
 *     it only stands for a realistic one.
 * @param late under a supposed lag, the first learner with one seed, and then the best rival if
 *     there is another
 * @param localLru for a cache, an LRU with no lag, as one in its owner's process has
 */
public record LagReport(
    int rounds, boolean supposed, List<LearnerReport> late, @Nullable LearnerReport localLru) {}
