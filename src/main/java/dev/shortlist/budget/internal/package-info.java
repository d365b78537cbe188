/** Budgets: which sets they allow, and the polytope and the rounding that go with them. */
@NullMarked
package dev.shortlist.budget.internal;

import org.jspecify.annotations.NullMarked;
