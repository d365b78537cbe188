package dev.shortlist.tenant.internal.machine;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.HighestFirst;
import dev.shortlist.learner.internal.InTransit;
import dev.shortlist.tenant.internal.join.ClickJoin;
import dev.shortlist.tenant.internal.join.Losses;
import dev.shortlist.tenant.internal.join.RecentIds;
import dev.shortlist.tenant.internal.ledger.Ledger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that a tenant remembers. */
public final class TenantState {
  public final String name;
  public final RecentIds recent = new RecentIds();
  public final Losses losses = new Losses();
  public final Bookkeeper books = new Bookkeeper(this);
  public ClickJoin clicks = new ClickJoin(losses, books);
  public Ledger ledger = new Ledger();
  public Counters counters = new Counters();

  /** Null before the first event, and after a {@code remove}. */
  public @Nullable Selection selection;

  public CurrentSet current = new CurrentSet();

  /**
   * The changes of the set that have not reached the visitors, by the lasting hashes of their ids.
   */
  public InTransit inTransit = new InTransit();

  /** The ids in use, top place first. Empty unless the configuration asks for an order. */
  public List<String> order = List.of();

  public TenantState(String name) {
    this.name = name;
  }

  /** Returns the selection of a tenant that is not empty. */
  public Selection selection() {
    return Objects.requireNonNull(selection, "the tenant is empty");
  }

  /** Returns 1 for each of an event's items that its visitors were shown, and 0 for the others. */
  public double[] shown(Names named, int[] items) {
    double[] x = current.indicator(items);
    for (int i = 0; i < x.length && !inTransit.isEmpty(); i++) {
      x[i] = inTransit.flipped(named.lastingHash(i)) == 0 ? x[i] : 1 - x[i];
    }
    return x;
  }

  /** Returns the numbers of {@link #order}. */
  public int[] orderedItems() {
    return order.stream().mapToInt(selection().catalogue.ids()::find).toArray();
  }

  /** Returns as much of the set in use as a shelf can hold, best first. */
  public int[] bestFirst() {
    if (selection == null) {
      return new int[0];
    }
    if (!order.isEmpty()) {
      return Arrays.copyOf(orderedItems(), Math.min(order.size(), Display.MAX_PLACES));
    }
    return HighestFirst.top(current.items(), selection.learner.merits(), Display.MAX_PLACES);
  }

  public long heapBytes() {
    return 200
        + recent.heapBytes()
        + clicks.heapBytes()
        + ledger.heapBytes()
        + inTransit.heapBytes()
        + 56L * order.size()
        + current.heapBytes()
        + (selection == null ? 0 : selection.heapBytes());
  }
}
