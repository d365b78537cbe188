/**
 * What {@code auto} learns from shown sets. These tell nothing of the items that were left out, so
 * it has to try those too. It has no guarantee.
 *
 * <pre>
 * Sampler        keeps a few rankings, each the best under one random guess at the rates
 *   Rates        what each item earns a view, and how sure that is
 *     Counts     each item's views and clicks, in a lasting memory and a recent one
 *     Prior      what to expect of an item that has hardly been shown
 *     Attention  how much each place is looked at
 *     Drift      notices when the lasting memory is out of date
 * </pre>
 *
 * <p>A display adds views at once, and each click adds to them whenever it comes, so nothing waits
 * for a visit to end. Every few rounds the oldest ranking is drawn anew, and each round shows one
 * of them.
 */
@NullMarked
package dev.shortlist.learner.internal.clicks;

import org.jspecify.annotations.NullMarked;
