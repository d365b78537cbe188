/** What a tenant records for its operator. No decision depends on it. */
@NullMarked
package dev.shortlist.tenant.internal.ledger;

import org.jspecify.annotations.NullMarked;
