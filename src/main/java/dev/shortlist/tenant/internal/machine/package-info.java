/** What a tenant remembers, and how it comes to its decisions. */
@NullMarked
package dev.shortlist.tenant.internal.machine;

import org.jspecify.annotations.NullMarked;
