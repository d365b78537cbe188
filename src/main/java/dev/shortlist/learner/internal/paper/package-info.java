/**
 * The learners of "Online Submodular Maximization via Online Convex Optimization".
 *
 * <p>A reward is a sum of terms c · min(b, Σ w x), which is concave when the shares y take the
 * place of the set x. A set that is rounded from y earns, on average, at least α = 1 − (1 − 1/Δ)^Δ
 * of that concave value, where Δ is the most items in one term. So a learner with low regret on the
 * concave values has low α-regret on the rewards. A fixed rate must be of order 1/√T for that.
 *
 * <h2>Departures from the printed text</h2>
 *
 * <ul>
 *   <li>α is printed as (1 − 1/Δ)^Δ.
 *   <li>In appendix F a merge keeps one whole base. Here it makes one exchange at a time, for
 *       negative correlation (Chekuri, Vondrák and Zenklusen, 2010).
 *   <li>Algorithm 3 has inconsistent indices. Here the secondary point follows the true
 *       supergradient at the played point, and the next played point is one predicted step beyond.
 *   <li>Algorithm 4 has argmin for argmax.
 *   <li>Algorithm 5 has the dimension n for the lifted n′. The Dikin matrix is the Hessian to the
 *       power −1/2.
 *   <li>Equation 47 has min(k − |S| Σx) for min(k − |S|, Σx).
 * </ul>
 */
@NullMarked
package dev.shortlist.learner.internal.paper;

import org.jspecify.annotations.NullMarked;
