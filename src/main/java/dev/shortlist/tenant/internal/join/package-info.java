/** Matches events by their ids: a retry with its original, and a click with its impression. */
@NullMarked
package dev.shortlist.tenant.internal.join;

import org.jspecify.annotations.NullMarked;
