/**
 * The experiments of "Online Submodular Maximization via Online Convex Optimization".
 *
 * <h2>Why Table 2 differs from the published one</h2>
 *
 * <ul>
 *   <li>{@code oga} and {@code random} agree within the noise.
 *   <li>{@code oma} is mostly lower. It uses the paper's Bregman projection, and the authors' code
 *       a Euclidean one. It always counts a term at its cap in the supergradient, where in their
 *       code rounding error decides. Their η = 1 for movielens-uniform is outside the grid.
 *   <li>{@code fsf} and {@code tabularGreedy} are mostly higher. When two places pick one item, the
 *       authors' set stays short, and ours gets a random item.
 *   <li>karate-partition follows the paper's text. The authors' groups hold degrees in place of
 *       nodes and leave 23 nodes free, so their row is not comparable. Their MovieLens groups leave
 *       film 0 free; here it is its own group.
 * </ul>
 *
 * <p>With the authors' choices, these learners come within 0.01 of the published figures, except
 * {@code tabularGreedy} on MovieLens (0.034). {@code oma} on the teams, which are synthetic, is
 * unchecked.
 *
 * <h2>The figures</h2>
 *
 * <p>The paper omits its synthetic terms, so {@code generate coverage} draws them. Rates follow
 * appendix H.III, which gives none for Figure 4.
 *
 * <ul>
 *   <li>Figure 1: after the shift, {@code oma} with γ = 0.02 recovers at once, and {@code fsf}
 *       soon. Unlike in the paper, {@code oga} at η = 0.001 is too slow.
 *   <li>Figure 4: good predictions follow the alternating optimum, while {@code oga} stays a round
 *       behind. Heavy noise erases the gain.
 *   <li>Figure 5: {@code meta} keeps up with its best rate.
 * </ul>
 */
@NullMarked
package dev.shortlist.cli.paper;

import org.jspecify.annotations.NullMarked;
