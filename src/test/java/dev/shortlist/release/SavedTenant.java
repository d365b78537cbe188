package dev.shortlist.release;

import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.Tenant;
import java.util.List;

/**
 * A tenant that a release saved, and how that release went on from it.
 *
 * @param visits the rewards, impressions or outcomes that it has had
 * @param retries its latest events that had an id
 * @param worth what its sets were worth over the market's trial
 * @param untrainedWorth the same for a new tenant with its configuration and exclusions
 * @param decisions those of the trial; none for {@code auto}, which may decide differently
 * @param pages the journal since {@code state} was saved
 * @param awaited events that complete an impression or a click that the tenant holds
 */
record SavedTenant(
    String name,
    Market market,
    int visits,
    double totalEarned,
    String lastDecision,
    List<String> excluded,
    List<String> retries,
    double worth,
    double untrainedWorth,
    List<String> decisions,
    @SuppressWarnings("ArrayRecordComponent") byte[] state,
    List<byte[]> pages,
    List<Awaited> awaited) {

  /** An event, and what it earns if the tenant still holds its other half. */
  record Awaited(String event, double earned) {}

  SavedTenant {
    // Release 1 has neither.
    pages = pages == null ? List.of() : pages;
    awaited = awaited == null ? List.of() : awaited;
  }

  Tenant restore() {
    return pages.isEmpty()
        ? Tenant.restore(state, Pins.SETTINGS)
        : Journal.restore(state, List.of(), pages, Pins.SETTINGS).tenant();
  }

  @Override
  public String toString() {
    return name;
  }
}
