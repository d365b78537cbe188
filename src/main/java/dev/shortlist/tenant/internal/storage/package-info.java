/** A tenant's stored forms, in every released version. */
@NullMarked
package dev.shortlist.tenant.internal.storage;

import org.jspecify.annotations.NullMarked;
