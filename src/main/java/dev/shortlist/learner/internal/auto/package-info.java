/**
 * The default learner. It has no parameter, is blind to the rewards' scale, and an event costs it
 * work for the items that the event names, not for the catalogue.
 *
 * <h2>The parts</h2>
 *
 * <pre>
 * Auto                 the switch: lets one of two parts play
 *   FullRewards        learns from rewards, which tell what any set would have earned
 *     Panel            the favourite: earns well in practice, and has no guarantee
 *       Follower       nine of them, each with the best set under its own Memory
 *       Vote           weighs the followers by what they have lately earned
 *       SteadySet      follows the vote, and moves only for a clear reason
 *       Calm           lets eight followers rest while the stream holds still
 *     Forecast         the greedy set for a prediction, while predictions prove good
 *     Guard            the paper's method (LazyFtrl): plays when the others fall behind it
 *   Packer             takes the place of FullRewards under a budget
 *     Shopper          nine of them, each with a Bag, under a Vote
 *     BudgetGuard      the paper's method in the knapsack's polytope
 *   Audience           learns from rewards with a context, for visitors' shelves alone
 *   clicks.Sampler     learns from what was shown and clicked, and so has to try things
 * </pre>
 *
 * <p>No one memory suits every stream: a cache under bursts wants the last few requests, and a
 * grocer wants all of the past. Hence the vote. But whoever follows a leader can be trapped by
 * rewards that always go to the others. Hence the guard.
 *
 * <h2>A reward's way</h2>
 *
 * <ol>
 *   <li>{@code Panel.learn} looks up the named items in the {@code ScoreTable}. It tells the vote
 *       what each follower's set earns, and adds to each item's scores what the item would add to
 *       that follower's set.
 *   <li>{@code Guard.learn} takes a supergradient at the guard's own y, and compares what that y is
 *       worth with what was played.
 *   <li>At the round's end the scores fade and the vote is counted. The named items then compete
 *       for a place in each follower's set, and in the steady set. No other item can have overtaken
 *       a member, so no other is looked at.
 *   <li>The next round plays the guard's y if the guard intervenes, else a trusted forecast, else
 *       the favourite. Under the default rounding that is the steady set. Under {@code swap} and
 *       {@code pipage} it is a draw from the followers' sets, mixed by the vote.
 * </ol>
 *
 * <p>An impression, a click, a conversion or an outcome goes to the sampler alone; its package has
 * its own note.
 *
 * <p>The followers and the guard keep their best items in different ways, since they ask different
 * things. A follower wants one set, under scores that fade fast: a {@code Base} over {@code Fading}
 * scores. The guard wants a projection of exact sums that never fade, whose support may be far
 * larger than a set: {@code Leaders} over {@code Scores}.
 *
 * <h2>The guarantee</h2>
 *
 * <p>Let f<sub>t</sub> be the concave relaxation of round t's rewards, g<sub>t</sub> the guard's
 * supergradient, and S = √(rank · Σ ‖g<sub>t</sub>‖²), which is of order √T. Let OPT be what the
 * best fixed set x* earns, and α the paper's ratio for the widest term.
 *
 * <ol>
 *   <li>Follow-the-regularized-leader picks y<sub>t</sub> so that Σ g<sub>t</sub> · (x* −
 *       y<sub>t</sub>) = O(S), for any gradients.
 *   <li>Projecting in every round would cost too much, so the guard takes g<sub>t</sub> at an
 *       estimate z<sub>t</sub> ≥ y<sub>t</sub>. Since f<sub>t</sub> is concave and g<sub>t</sub> ≥
 *       0, f<sub>t</sub>(x*) − f<sub>t</sub>(z<sub>t</sub>) ≤ g<sub>t</sub> · (x* − z<sub>t</sub>)
 *       ≤ g<sub>t</sub> · (x* − y<sub>t</sub>). So Σ f<sub>t</sub>(z<sub>t</sub>) ≥ OPT − O(S).
 *   <li>The <em>deficit</em> is α · Σ f<sub>t</sub>(z<sub>t</sub>), less a lower bound on what the
 *       played sets earn in expectation.
 *   <li>While the deficit is above 2S the guard projects, so that z<sub>t</sub> = y<sub>t</sub>,
 *       and y<sub>t</sub> is rounded and played. That earns at least α ·
 *       f<sub>t</sub>(y<sub>t</sub>) in expectation, so the deficit does not rise. It thus never
 *       passes 2S by more than one round's worth.
 *   <li>Together: the played sets earn at least α · OPT − O(S), in expectation.
 * </ol>
 *
 * <p>The default rounding draws the guard's sets with the same coins in every round. Step 4 still
 * holds, because nothing that decides when the guard plays has seen those coins. But the
 * expectation is then over the seed, and one seed's luck does not average out over the rounds.
 *
 * <h2>Under a lag</h2>
 *
 * <p>If a set reaches the visitors L rounds late, every set is judged as they see it: {@code
 * InTransit} holds the changes that are on their way. The followers still learn from each reward at
 * once, but the vote and the guard hear what the late sets earn. Short memories start with less of
 * the vote, no follower rests, and forecasts are ignored.
 *
 * <p>The guard then projects at most once in L rounds, and takes all rounds between two projections
 * as one step. Each y arrives before the next is made, and z<sub>t</sub> is the y that has arrived.
 * So this is follow-the-regularized-leader that is one step late, for which step 1 holds with a
 * larger constant. A step's gradient is the sum of its rounds', so S is of order √(LT). The deficit
 * can pass 2S by two steps' worth before the guard's y arrives. The sets thus earn at least α · OPT
 * − O(√(LT) + L). Where a projection costs more work than L rounds do, a step lasts longer, and its
 * length takes the place of L.
 *
 * <h2>Under a budget</h2>
 *
 * <p>Seven shoppers rank an item by what it adds for its cost, and two by what it adds alone. Those
 * two win where a cheap trifle would keep out the one large item worth having, or where the size
 * runs out before the budget.
 *
 * <p>An item's <em>share</em> is the most that it takes of any budget or size. Sets whose shares
 * sum to at most 1 are allowed, and that is the knapsack. Under m limits an allowed set's shares
 * sum to at most m, so x* / m lies in its polytope. There f<sub>t</sub> earns at least OPT / m,
 * since it is concave and not negative.
 *
 * <ol>
 *   <li>The guard takes L = n / 2 rounds as one step, for n items. Its y<sub>t</sub> is exact, so Σ
 *       f<sub>t</sub>(y<sub>t</sub>) ≥ OPT / m − O(S), where S is of order √(LT).
 *   <li>Weighted pipage rounding leaves a set A that fits, and one undecided item j that fits
 *       alone. In expectation A and j together earn at least α · f<sub>t</sub>(y<sub>t</sub>).
 *       Rewards are submodular, so a fair coin between A and j earns half of that. Filling up only
 *       adds to it.
 *   <li>The deficit is α / 2 · Σ f<sub>t</sub>(y<sub>t</sub>), less what was earned. If it is above
 *       S when a step begins, the guard's set is played for that step. The set is drawn after that
 *       is settled, so in expectation the deficit does not rise.
 *   <li>Together: the played sets earn at least α / 2m · OPT − O(√(LT) + L), in expectation.
 * </ol>
 *
 * <p>This is for fixed costs, and no lag.
 *
 * <h2>Where it does not hold</h2>
 *
 * <ul>
 *   <li>If sets arrive later or sooner than {@code lag} says.
 *   <li>Where the rewards depend on the sets that were drawn.
 *   <li>Across a change of the constraint, or for an x* with an item that was excluded for a time.
 *   <li>Once an open catalogue is full. A forgotten item loses its sum, so step 1 holds only for an
 *       x* whose items were never forgotten.
 *   <li>In rounds that the sampler plays. The guard cannot intervene there, and counts any rewards
 *       as if its own part had played.
 * </ul>
 */
@NullMarked
package dev.shortlist.learner.internal.auto;

import org.jspecify.annotations.NullMarked;
