package dev.shortlist.benchmarks.library;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.TenantSettings;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Heap and saved bytes per known item, beyond its id, for tenants under the standard load. */
final class Footprint {
  private static final int TENANTS = 100;

  private Footprint() {}

  static void measure() {
    measure("never rewarded", 0);
    measure("after 5,000 standard events", 5_000);
  }

  private static void measure(String name, int events) {
    Sheet.heading("bytes per item beyond its id, " + TENANTS + " tenants of 10,000 items, " + name);
    StandardLoad load = new StandardLoad(StandardLoad.ITEMS);

    long without = usedHeap();
    List<Journal> tenants = new ArrayList<>();
    List<Journal.Save> saves = new ArrayList<>();
    while (tenants.size() < TENANTS) {
      Journal journal = new Journal("t" + tenants.size(), TenantSettings.standard());
      Stream.concat(Stream.of(load.configure("auto")), Stream.generate(load::next).limit(events))
          .forEach(event -> journal.apply(event, new byte[0]));
      tenants.add(journal);
      saves.add(journal.save(false));
    }
    double both = (double) (usedHeap() - without) / saves.size();
    saves.clear();
    double decoded = (double) (usedHeap() - without) / TENANTS;
    double saved =
        tenants.stream().mapToInt(each -> each.tenant().save().length).average().orElseThrow();

    double items = StandardLoad.ITEMS;
    double heap = (both - load.idBytes()) / items;
    double checkpoint = (saved - load.idBytes()) / items;
    Sheet.row("heap, decoded (RocksDB)", "%.1f", (decoded - load.idBytes()) / items);
    Sheet.row("heap, and saved (hashmap)", "%.1f", heap);
    Sheet.row("checkpoint", "%.1f", checkpoint);
  }

  private static long usedHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
