package dev.shortlist.learner.internal.auto;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.Learner;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.InTransit;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Point;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns from rewards under a budget: a {@link Shopper} for each habit, a {@link Vote} among them,
 * and a set in use that follows the vote as the {@link SteadySet} does. While the {@link
 * BudgetGuard} intervenes, the set in use is the guard's.
 */
public final class Packer implements RewardsPart {
  // Taken from the memories without a budget, and adjusted on one stream of priced baskets. The
  // lasting, thrifty one comes last. Those that
  // are not thrifty win where a size binds, or a trifle would keep out one large item.
  private static final List<Shopper.Habit> HABITS =
      List.of(
          habit(8, 0.8, false, false, -2),
          habit(Double.POSITIVE_INFINITY, 0.9, false, false, -1),
          // As a cache, this one is LRU.
          habit(0.05, 0.5, true, false, -2),
          habit(0.7, 0.5, true, false, -1),
          habit(3, 0.7, true, false, 0),
          habit(12, 0.8, true, false, 0),
          habit(60, 0.7, true, false, 0),
          // Keeps its part of a loop that is larger than the budget.
          habit(Double.POSITIVE_INFINITY, 1, true, true, 0),
          habit(Double.POSITIVE_INFINITY, 0.7, true, false, 0));
  // The share of the vote by which an outsider must lead, as in the steady set.
  private static final double MARGIN = 0.2;
  private static final int SCORE_BITS = 54;
  // So many items that are out of the set are at hand for room that comes free.
  private static final int SPARES = 256;

  private final Knapsack knapsack;
  private final ItemRows rows;
  private final int lag;
  private final double decay;
  private final Vote vote;
  private final Shopper[] shoppers;
  private final Bag inUse;
  private final Bag guarded;
  private final @Nullable BudgetGuard guard;
  private final List<Bag> bags;
  private final InTransit inTransit = new InTransit();
  private final Named named = new Named();
  // Oldest first.
  private final IntLinkedOpenHashSet spares = new IntLinkedOpenHashSet(0);
  // Items that may fit now, though no reward has named them.
  private final IntLinkedOpenHashSet newcomers = new IntLinkedOpenHashSet(0);
  private boolean hasFreedRoom;
  private final IntArrayList moved = new IntArrayList();
  private boolean lostTrack = true;
  private double rewards;
  private double age;

  private Packer(
      Knapsack knapsack, List<Shopper.Habit> habits, double decay, @Nullable Coins coins, int lag) {
    this.knapsack = knapsack;
    this.decay = decay;
    this.lag = lag;
    rows = new ItemRows(knapsack, habits.size());
    vote = new Vote(habits.stream().map(Shopper.Habit::memory).toList(), lag);
    shoppers = new Shopper[habits.size()];
    Arrays.setAll(
        shoppers,
        i -> new Shopper(knapsack, rows, i, habits.get(i), item -> shopperMoved(item, 1 << i)));
    inUse = new InUse(1 << shoppers.length);
    guarded = new Drawn(2 << shoppers.length);
    guard = coins == null ? null : new BudgetGuard(knapsack, coins, lag);
    bags = Stream.concat(Arrays.stream(shoppers), Stream.of(inUse, guarded)).toList();
    grow();
  }

  private static Shopper.Habit habit(
      double span, double presence, boolean isThrifty, boolean isPatient, double prior) {
    return new Shopper.Habit(new Memory(span, presence, 0, isPatient, prior), isThrifty);
  }

  static Packer auto(Knapsack knapsack, Coins coins, int lag) {
    return new Packer(knapsack, HABITS, 1, coins.fork("budget"), lag);
  }

  /** The baseline: what each item earns alone, over its cost, or not where that has earned more. */
  public static Packer topN(Knapsack knapsack, double decay) {
    Memory alone = new Memory(Double.POSITIVE_INFINITY, 0, 0, false, 0);
    return new Packer(
        knapsack,
        List.of(new Shopper.Habit(alone, false), new Shopper.Habit(alone, true)),
        decay,
        null,
        0);
  }

  /** Teaches a learner what another knew, where only one of the two has a budget. */
  static void handOver(IntToDoubleFunction worth, int[] formerNumbers, Chooser learner) {
    int[] items =
        IntStream.range(0, formerNumbers.length)
            .filter(
                item ->
                    formerNumbers[item] != Reward.UNKNOWN
                        && worth.applyAsDouble(formerNumbers[item]) > 0)
            .toArray();
    learner.learn(
        RewardBuilder.linear(
            items,
            Arrays.stream(items)
                .mapToDouble(item -> worth.applyAsDouble(formerNumbers[item]))
                .toArray()));
    learner.endRound();
  }

  @Override
  public Point point() {
    return guard != null && guard.intervenes() ? guard.point() : Point.vertex(inUse.items());
  }

  @Override
  public double probability(int item) {
    return inUse.holds(item) ? 1 : 0;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    return inUse.items();
  }

  @Override
  public @Nullable Moves moves() {
    Moves moves =
        lostTrack ? null : new Moves(moved.toIntArray(), inUse::holds, inUse.usage.spent());
    moved.clear();
    moved.trim(64);
    lostTrack = false;
    return moves;
  }

  @Override
  public void forgetMoves() {
    lostTrack = true;
  }

  @Override
  public boolean isTaught() {
    return age > 0;
  }

  @Override
  public int[] anyBase() {
    return inUse.items();
  }

  @Override
  public int places() {
    return Math.max(1, inUse.usage.size());
  }

  @Override
  public int[] watched() {
    return spares.intStream().filter(rows::isAdmitted).toArray();
  }

  @Override
  public Outlook outlook() {
    return Outlook.of(watched(), merits());
  }

  @Override
  public IntToDoubleFunction merits() {
    return lasting()::worth;
  }

  @Override
  public double[] promise() {
    double[] promise = new double[rows.size()];
    for (Shopper shopper : shoppers) {
      double span = Math.min(age + 1, shopper.habit.memory().rewards(places()));
      Arrays.setAll(
          promise, item -> promise[item] + shopper.worth(item) * rows.perShare(item) / span);
    }
    return promise;
  }

  @Override
  public void learn(Reward reward) {
    int[] items = reward.items();
    int[] flags = new int[items.length];
    int[] seen = lag == 0 ? flags : new int[items.length];
    named.beginList();
    for (int i = 0; i < items.length; i++) {
      if (items[i] != Reward.UNKNOWN) {
        flags[i] = rows.flags(items[i]);
        seen[i] = lag == 0 ? flags[i] : flags[i] ^ inTransit.flipped(items[i]);
        named.add(items[i], rows.score(items[i], shoppers.length - 1));
      }
    }
    double[] y = new double[items.length];
    double[] earned = new double[bags.size()];
    for (int b = 0; b < earned.length; b++) {
      int twin = twinOf(b, seen);
      earned[b] = twin < b ? earned[twin] : reward.value(indicator(seen, b, 1, y));
    }
    double[] gains = new double[items.length];
    for (int s = 0; s < shoppers.length; s++) {
      vote.add(s, earned[s]);
      if (s == 0 || reward.width() > 1) {
        Arrays.fill(gains, 0);
        reward.expected(indicator(flags, s, shoppers[s].habit.memory().presence(), y), gains);
      }
      for (int i = 0; i < items.length; i++) {
        if (gains[i] > 0 && items[i] != Reward.UNKNOWN) {
          shoppers[s].gain(items[i], gains[i]);
        }
      }
    }
    if (guard != null) {
      guard.learn(
          reward, earned[shoppers.length], earned[shoppers.length + 1], earned[vote.leader()]);
    }
    rewards += items.length == 0 ? 0 : 1;
  }

  @Override
  public void endRound() {
    inTransit.endRound(lag);
    if (rewards > 0) {
      for (Shopper shopper : shoppers) {
        double span = shopper.habit.memory().rewards(shopper.usage.size());
        shopper.fading.fade(Math.min(1e100, (1 + rewards / span) / decay));
      }
      if (vote.endRound(places(), rewards)) {
        inUse.reweigh();
      }
      int[] drawn = guard == null ? null : guard.endRound(vote.kept(places(), rewards));
      if (drawn != null) {
        replace(guarded, drawn);
      }
      considerNamed();
      if (drawn != null && intervenes()) {
        replace(inUse, guarded.items());
      }
      age += rewards;
      rewards = 0;
    }
    named.clear();
    refill();
  }

  @Override
  public void refill() {
    if (hasFreedRoom) {
      newcomers.addAll(spares);
      hasFreedRoom = false;
    }
    if (!newcomers.isEmpty()) {
      int[] items = takeNewcomers();
      for (Shopper shopper : shoppers) {
        offerBestFirst(shopper, items, shopper::weight);
      }
      offerToSetInUse(items);
    }
  }

  @Override
  public void grow() {
    int known = rows.size();
    rows.grow();
    for (int item = known; item < rows.size(); item++) {
      welcome(item);
    }
  }

  @Override
  public void availabilityChanged(int[] items) {
    costsChanged(items);
    refill();
  }

  /** An item stays in each set that it still fits into. */
  @Override
  public void costsChanged(int[] items) {
    int[] held = new int[items.length];
    for (int i = 0; i < items.length; i++) {
      held[i] = rows.flags(items[i]);
      for (int b = 0; held[i] != 0 && b < bags.size(); b++) {
        bags.get(b).drop(items[i]);
      }
      rows.refresh(items[i]);
    }
    for (int i = 0; i < items.length; i++) {
      for (int b = 0; held[i] != 0 && b < bags.size(); b++) {
        if ((held[i] & 1 << b) != 0) {
          bags.get(b).add(items[i]);
        }
      }
      hasFreedRoom |= (held[i] & inUse.flag) != 0;
      welcome(items[i]);
    }
  }

  @Override
  public void start(int[] set) {
    for (int s = 0; s < shoppers.length; s++) {
      Shopper shopper = shoppers[s];
      replace(
          shopper, IntStream.concat(Arrays.stream(set), Arrays.stream(shopper.items())).toArray());
    }
    replace(inUse, IntStream.concat(Arrays.stream(set), Arrays.stream(inUse.items())).toArray());
    fillUp();
    inTransit.deliver(0);
  }

  @Override
  public void inherit(Learner other, int[] formerNumbers) {
    if (!(other instanceof Packer former)) {
      double[] sums = other.promise();
      handOver(item -> sums[item], formerNumbers, this);
      return;
    }
    int[] newNumbers = Vectors.newNumbers(formerNumbers, former.rows.size());
    for (int item = 0; item < formerNumbers.length; item++) {
      if (formerNumbers[item] != Reward.UNKNOWN) {
        rows.copyScores(item, former.rows, formerNumbers[item]);
      }
    }
    vote.copy(former.vote);
    age = former.age;
    for (int b = 0; b <= shoppers.length; b++) {
      Bag bag = bags.get(b);
      if (b < shoppers.length) {
        shoppers[b].fading.copy(former.shoppers[b].fading);
      }
      int[] kept =
          Arrays.stream(former.bags.get(b).items())
              .map(item -> newNumbers[item])
              .filter(item -> item != Reward.UNKNOWN)
              .toArray();
      offerBestFirst(bag, kept, bag::weight);
    }
    if (guard != null && former.guard != null) {
      guard.inherit(former.guard, formerNumbers);
    }
    fillUp();
    inTransit.inherit(former.inTransit, item -> newNumbers[item]);
  }

  @Override
  public void write(StateWriter out) {
    rows.write(out);
    vote.write(out);
    Arrays.stream(shoppers).forEach(shopper -> shopper.fading.write(out));
    bags.forEach(bag -> out.writeInts(bag.items()));
    out.writeInts(spares.toIntArray());
    out.writeInts(newcomers.toIntArray());
    out.writeBoolean(hasFreedRoom);
    named.write(out);
    inTransit.write(out);
    out.writeDouble(rewards);
    out.writeDouble(age);
    if (guard != null) {
      guard.write(out);
    }
  }

  @Override
  public void read(StateReader in) {
    rows.read(in);
    vote.read(in);
    Arrays.stream(shoppers).forEach(shopper -> shopper.fading.read(in));
    bags.forEach(bag -> Arrays.stream(in.readInts()).forEach(item -> bag.setHeld(item, true)));
    Arrays.stream(in.readInts()).forEach(spares::add);
    newcomers.clear();
    Arrays.stream(in.readInts()).forEach(newcomers::add);
    hasFreedRoom = in.readBoolean();
    named.read(in);
    inTransit.read(in);
    rewards = in.readDouble();
    age = in.readDouble();
    if (guard != null) {
      guard.read(in);
    }
  }

  @Override
  public long heapBytes() {
    return 1_000
        + 16L * spares.size()
        + rows.heapBytes()
        + inTransit.heapBytes()
        + bags.stream().mapToLong(Bag::heapBytes).sum()
        + (guard == null ? 0 : guard.heapBytes());
  }

  private Shopper lasting() {
    return shoppers[shoppers.length - 1];
  }

  private boolean intervenes() {
    return guard != null && guard.intervenes();
  }

  private void welcome(int item) {
    if (rows.isAdmitted(item)) {
      newcomers.add(item);
    }
  }

  private int[] takeNewcomers() {
    int[] items = newcomers.toIntArray();
    newcomers.clear();
    newcomers.trim(64);
    return items;
  }

  /** Gives the free room to the best newcomers, and pushes no member out. */
  private void fillUp() {
    int[] items = takeNewcomers();
    for (Bag bag : bags.subList(0, shoppers.length + 1)) {
      int[] fitting = Arrays.stream(items).filter(bag::fits).toArray();
      IntArrays.mergeSort(fitting, (a, b) -> Long.compare(bag.weight(b), bag.weight(a)));
      Arrays.stream(fitting).forEach(bag::add);
    }
    Arrays.stream(items).forEach(this::spare);
  }

  /** Lets the named items compete. No other outsider can have overtaken a member. */
  private void considerNamed() {
    int[] items = new int[named.size()];
    for (int i = 0; i < items.length; i++) {
      items[i] = named.item(i);
      newcomers.remove(items[i]);
    }
    long[] bids = new long[items.length];
    for (Shopper shopper : shoppers) {
      for (int i = 0; i < bids.length; i++) {
        // Patience is for an item that is back. A new one may well be smaller than a member.
        boolean waits = shopper.habit.memory().patient() && named.before(i) > 0;
        bids[i] =
            shopper.holds(items[i])
                ? 0
                : waits ? shopper.weightOf(items[i], named.before(i)) : shopper.weight(items[i]);
      }
      offerBestFirst(shopper, items, bids);
    }
    offerToSetInUse(items);
  }

  private void offerToSetInUse(int[] items) {
    if (!intervenes()) {
      long margin = (long) (MARGIN * Vote.TOTAL) << SCORE_BITS;
      offerBestFirst(inUse, items, item -> inUse.weight(item) - margin);
    }
    for (int item : items) {
      spare(item);
    }
  }

  private static void offerBestFirst(Bag bag, int[] items, IntToLongFunction bid) {
    long[] bids = new long[items.length];
    for (int i = 0; i < bids.length; i++) {
      bids[i] = bag.holds(items[i]) ? 0 : bid.applyAsLong(items[i]);
    }
    offerBestFirst(bag, items, bids);
  }

  private static void offerBestFirst(Bag bag, int[] items, long[] bids) {
    int[] order = new int[items.length];
    Arrays.setAll(order, i -> i);
    IntArrays.mergeSort(order, (a, b) -> Long.compare(bids[b], bids[a]));
    for (int i : order) {
      bag.offer(items[i], bids[i]);
    }
  }

  /** Makes a set hold those of some items that fit, in their order. */
  private void replace(Bag bag, int[] items) {
    IntOpenHashSet wanted =
        new IntOpenHashSet(Arrays.stream(items).filter(knapsack.shelf()).toArray());
    Arrays.stream(bag.items()).filter(item -> !wanted.contains(item)).forEach(bag::drop);
    Arrays.stream(items).filter(wanted::contains).forEach(bag::add);
  }

  private void spare(int item) {
    if (rows.isAdmitted(item)
        && !inUse.holds(item)
        && spares.addAndMoveToLast(item)
        && spares.size() > SPARES) {
      spares.removeFirstInt();
    }
  }

  private void shopperMoved(int item, int flag) {
    send(item, flag);
    if (inUse.holds(item) && (rows.flags(item) & flag) == 0) {
      inUse.lowered(item);
    }
  }

  private void send(int item, int flag) {
    if (lag > 0) {
      inTransit.add(item, flag);
    }
  }

  /**
   * Returns the first set that holds just the named items that this one does, and so earns the
   * same.
   */
  private static int twinOf(int bag, int[] flags) {
    int alike = -1;
    for (int own : flags) {
      alike &= (own & 1 << bag) == 0 ? ~own : own;
    }
    return Integer.numberOfTrailingZeros(alike);
  }

  private static double[] indicator(int[] flags, int bag, double presence, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (flags[i] & 1 << bag) == 0 ? 0 : presence;
    }
    return x;
  }

  /** An item's weight has its vote in the high bits, and the leader's weight below them. */
  private final class InUse extends Bag {
    InUse(int flag) {
      super(knapsack, Packer.this.rows, flag);
    }

    @Override
    public long weight(int item) {
      return (long) vote.of(rows.flags(item)) << SCORE_BITS
          | shoppers[vote.leader()].weight(item) >>> (63 - SCORE_BITS);
    }

    @Override
    void moved(int item) {
      send(item, flag);
      lostTrack |= moved.size() > 2 * usage.size() + 16;
      if (!lostTrack) {
        moved.add(item);
      }
      if (holds(item)) {
        spares.remove(item);
      } else {
        spare(item);
      }
    }
  }

  /** The guard's set, for which nothing competes. */
  private final class Drawn extends Bag {
    Drawn(int flag) {
      super(knapsack, Packer.this.rows, flag);
    }

    @Override
    public long weight(int item) {
      return 0;
    }

    @Override
    void moved(int item) {
      send(item, flag);
    }
  }
}
