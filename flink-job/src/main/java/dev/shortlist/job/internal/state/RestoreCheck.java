package dev.shortlist.job.internal.state;

import dev.shortlist.codec.Text;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.storage.StateFormat;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** Refuses a damaged or newer tenant at the restore, while earlier checkpoints still exist. */
public final class RestoreCheck {
  private final TenantSettings settings;
  private final Set<Integer> readableVersions = new HashSet<>();

  public RestoreCheck(TenantSettings settings) {
    this.settings = settings;
  }

  /**
   * Verifies all checksums and versions, and decodes the first tenant of each version, and each
   * with an earlier release's journal.
   */
  public void check(String name, TenantRecord stored) throws IOException {
    try {
      int version = StateFormat.check(stored.saved());
      boolean hasEarlierJournal = false;
      for (byte[] page : stored.pages()) {
        hasEarlierJournal |= Journal.isOfEarlierRelease(page);
      }
      stored.ids().forEach(StateReader::new);
      if (!readableVersions.contains(version) || hasEarlierJournal) {
        stored.restore(settings);
        readableVersions.add(version);
      }
    } catch (IllegalStateException e) {
      throw new IOException("Cannot restore tenant " + Text.quote(name) + ": " + e.getMessage(), e);
    }
  }
}
