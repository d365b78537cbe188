/**
 * What {@code auto} learns from shown sets. These tell nothing of the items that were left out, so
 * it has to try those too. It has no guarantee.
 *
 * <pre>
 * Sampler          keeps a few rankings, and shows one of them in each round
 *   Guess          makes a ranking from one random guess, with few items on trial
 *   Rates          what each item earns a view, and how sure that is
 *     Counts       each item's views and clicks, in a lasting memory and a recent one
 *     Prior        what to expect of an item that has hardly been shown
 *       Kin        what its attributes tell of it
 *     Lifts        how much more one kind of visitor clicks it
 *     Attention    how much each place is looked at
 *     Drift        notices when the lasting memory is out of date, for all items or for one
 *     Bursts       keeps clicks that come in bursts from passing for such a change
 *     Streak       notices a robot, whose visits say nothing of the other items
 *     Worth        what a click brings in: two Amounts, its own value and its conversions
 *       Scale      shields those from freak values, and follows a change of their unit
 * </pre>
 *
 * <p>Clicks and conversions count whenever they come. What they are divided by counts only once it
 * has <em>ripened</em>: a view when its clicks are due, and a click when its conversions are. The
 * tenant's join learns those delays, and tells of it. So nothing waits for a visit to end, and an
 * item is not blamed for answers that are still on their way.
 *
 * <p>A view counts for its place's attention times its visitor's lift. So an item that is shown
 * only to those who like it does not seem better for everybody.
 *
 * <h2>What a shop sees of this</h2>
 *
 * <ul>
 *   <li>The shelf for everybody is one of 16 samples, and a visitor's is one of eight. So all
 *       probabilities are true chances.
 *   <li>Attention is learned for the top 16 places. To tell a good place from a good item,
 *       neighbours swap now and then.
 *   <li>A new item starts from those that share its attributes, or else level with the weakest one
 *       in use. At most two places in five are trials, and beside a {@code start} a third as many.
 *   <li>While nothing has had a value, clicks alone count. If values stop coming for long, that
 *       counts against the items that were clicked meanwhile.
 *   <li>A value teaches as at most three times the highest of late, though all of it is earned. A
 *       change of the values' unit is followed within some ten clicks.
 *   <li>Where clicks come in bursts, drift is noticed later.
 *   <li>A robot's item rises to the top, and falls once the robot has gone. That takes longer where
 *       it came among people, or their clicks are spread over thousands of visits.
 *   <li>Where visitors click only one item, an item is charged for what its neighbours lose while
 *       it is shown.
 * </ul>
 */
@NullMarked
package dev.shortlist.learner.internal.clicks;

import org.jspecify.annotations.NullMarked;
