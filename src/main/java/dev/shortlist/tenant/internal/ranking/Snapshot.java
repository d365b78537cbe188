package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Guess;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Holdout;
import dev.shortlist.schema.Ranking;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.reading.Configuration;
import dev.shortlist.tenant.internal.reading.Step;
import dev.shortlist.tenant.internal.storage.StateFormat;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A copy of what a tenant ranks from and of its records, made of a {@link SnapshotWriter}'s
 * patches. One thread applies those, while any may rank.
 */
public final class Snapshot {
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Configuration configuration;
  private final Catalogue catalogue;
  private final StatusPatches.Reader status = new StatusPatches.Reader();
  private final BitSet shown = new BitSet();
  private final Coins coins;
  private final List<Lifts> lifts = new ArrayList<>();
  // By item, with null where it is the usual one.
  private final ObjectArrayList<@Nullable Prospect> prospects = new ObjectArrayList<>();
  private Prospect usual = Prospect.certain(0);
  private final Int2ObjectOpenHashMap<Context> traits = new Int2ObjectOpenHashMap<>(0);
  private int[] inUse = {};
  private int[] pool = {};
  private Guess.@Nullable Daring daring;

  private Snapshot(StateFormat.Stock stock) {
    configuration = stock.configuration();
    catalogue = stock.catalogue();
    coins = Selection.rankingCoins(stock.tenant(), stock.configuration());
    traits.defaultReturnValue(Context.NONE);
  }

  /**
   * Reads a whole patch, or throws {@link IllegalStateException} if that is damaged, or from a
   * later release.
   */
  public static Snapshot of(byte[] whole) {
    StateReader in = open(whole);
    Snapshot snapshot = new Snapshot(StateFormat.readCatalogue(in.readNested()));
    snapshot.read(in);
    return snapshot;
  }

  /** Applies the patch that follows the last, or throws as {@link #of} does. */
  public void apply(byte[] patch) {
    StateReader in = open(patch);
    lock.writeLock().lock();
    try {
      read(in);
    } finally {
      lock.writeLock().unlock();
    }
  }

  /**
   * Returns a visitor's shelf, or throws {@link dev.shortlist.codec.InvalidRecordException} if the
   * request cannot be met.
   */
  public Ranking rank(Step.Rank request) {
    return whileUnchanged(
        () ->
            Ranker.rank(
                request,
                holdout(),
                catalogue,
                new Outlook(pool, this::prospect, lifts, daring),
                inUse,
                coins,
                ThreadLocalRandom.current().nextLong()));
  }

  public @Nullable Holdout holdout() {
    return configuration.holdout();
  }

  public Status status() {
    return whileUnchanged(() -> status.status(configuration));
  }

  /** Returns a page of the items whose id is wanted, and that are in a state if one is given. */
  public ItemTable.Page items(
      Predicate<String> isWanted, ItemTable.@Nullable State state, int skipped, int count) {
    return whileUnchanged(
        () ->
            new ItemTable(catalogue, shown, this::prospect, daring != null)
                .page(isWanted, state, skipped, count));
  }

  private <T> T whileUnchanged(Supplier<T> reader) {
    lock.readLock().lock();
    try {
      return reader.get();
    } finally {
      lock.readLock().unlock();
    }
  }

  /** Returns about how much memory it holds. Only the thread that applies patches may ask. */
  public long heapBytes() {
    return catalogue.heapBytes()
        + status.heapBytes()
        + 4L * (inUse.length + pool.length)
        + 64L * prospects.size()
        + lifts.stream().mapToLong(Lifts::heapBytes).sum()
        + traits.values().stream().mapToLong(own -> 52 + 8L * own.labels().length).sum();
  }

  private static StateReader open(byte[] patch) {
    StateReader in = new StateReader(patch);
    int version = in.readInt();
    if (version != SnapshotWriter.VERSION) {
      throw new IllegalStateException(
          "A snapshot has version "
              + version
              + ", which this release does not know; run the job's release");
    }
    return in;
  }

  private Prospect prospect(int item) {
    return item == Ids.ABSENT ? usual : Objects.requireNonNullElse(prospects.get(item), usual);
  }

  private void read(StateReader in) {
    status.read(in);
    Arrays.stream(in.readInts()).forEach(shown::flip);
    inUse = in.readInts();
    pool = in.readInts();
    daring =
        in.readBoolean()
            ? new Guess.Daring(in.readLong(), in.readDouble(), in.readBoolean())
            : null;
    for (int i = 0, count = in.readInt(); i < count; i++) {
      if (i == lifts.size()) {
        lifts.add(new Lifts());
        lifts.get(i).describe(traits::get);
      }
      lifts.get(i).readPatch(in);
    }
    usual = Prospect.read(in);
    prospects.size(catalogue.ids().size());
    while (in.hasMore()) {
      int item = in.readInt();
      catalogue.readItem(item, in);
      prospects.size(catalogue.ids().size());
      prospects.set(item, Prospect.read(in));
      Context own = Context.of(in.readLongs());
      if (own.isEmpty()) {
        traits.remove(item);
      } else {
        traits.put(item, own);
      }
    }
  }
}
