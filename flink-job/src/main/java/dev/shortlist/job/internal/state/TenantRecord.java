package dev.shortlist.job.internal.state;

import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.TenantSettings;
import java.util.List;

/**
 * All that is stored of a tenant: when it was last seen, its last save, the ids that lie apart from
 * that, and the {@link Journal}'s pages since.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record TenantRecord(
    long lastSeenMillis, byte[] saved, List<byte[]> ids, List<byte[]> pages) {
  public Journal restore(TenantSettings settings) {
    return Journal.restore(saved, ids, pages, settings);
  }
}
