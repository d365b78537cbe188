/** Makes one visitor's shelf, in a tenant or from a snapshot of it. */
@NullMarked
package dev.shortlist.tenant.internal.ranking;

import org.jspecify.annotations.NullMarked;
