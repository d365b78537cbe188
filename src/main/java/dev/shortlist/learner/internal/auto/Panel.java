package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns from full rewards: a {@link Follower} for each {@link Memory}, a {@link Vote} among them,
 * and the {@link SteadySet} that follows it. y is the followers' sets, mixed by the vote's weights.
 */
final class Panel {
  private static final int IN_USE = Follower.LAST_FLAG << 1;
  private static final int PATIENT = Memory.COUNT - 2;
  private static final int LASTING = Memory.COUNT - 1;
  // The table holds so many items for each place, within bounds. The others' scores are too low to
  // matter.
  private static final int ROWS_PER_PLACE = 96;
  private static final int LEAST_ROWS = 1 << 10;
  private static final int AMPLE_ROWS = 1 << 17;
  // In standard deviations. With fewer, chance would wipe the lasting memory of a steady stream.
  private static final double CLEARLY_BEHIND = 2.5;

  // In rewards for each place. A longer span follows a shift later, in simulated shifts of taste.
  private static final double SPAN_AFTER_DROP = 2;
  // After a shift the lasting follower keeps so many rewards for each round of lag. With fewer,
  // bursts would wipe the one memory that is still right when its set arrives.
  private static final double LEAST_SPAN_PER_LAG = 30;

  private final Matroid matroid;
  private final Supplier<int[]> reserve;
  private final int lag;
  private final ScoreTable table;
  private final Vote vote;
  private final Calm calm = new Calm();
  private final SteadySet steady;
  private final Follower[] followers = new Follower[Memory.COUNT];
  // The followers, and then the steady set.
  private final List<HeldSet> sets;
  private final Named named = new Named();
  // The rewards in this round, and those that the lasting follower remembers.
  private double rewards;
  private double age;
  // The first follower that works in this round: 0, or LASTING while the others rest.
  private int first;
  // The rank at which all sets were last found full.
  private int fullAt = -1;
  private @Nullable Point mixture;
  private @Nullable Point vertex;

  /** Starts with empty sets. The reserve gives items for the places that become free. */
  Panel(Matroid matroid, Supplier<int[]> reserve, int lag) {
    this.lag = lag;
    table = new ScoreTable(lag > 0);
    vote = new Vote(Memory.ALL, lag);
    this.matroid = matroid;
    this.reserve = reserve;
    steady = new SteadySet(matroid, table, IN_USE, vote);
    Arrays.setAll(followers, column -> new Follower(matroid, table, column, steady::lostVote));
    sets = Stream.concat(Arrays.stream(followers), Stream.of(steady)).toList();
  }

  SteadySet steady() {
    return steady;
  }

  /** Returns the steady set as a point. */
  Point vertex() {
    if (vertex == null) {
      vertex = Point.vertex(steady.base.items());
    }
    return vertex;
  }

  /** Returns y. */
  Point mixture() {
    if (mixture == null) {
      int[] items =
          IntStream.range(0, Memory.COUNT)
              .filter(column -> vote.weight(column) > 0)
              .flatMap(column -> Arrays.stream(followers[column].base.items()))
              .sorted()
              .distinct()
              .toArray();
      double total = vote.of(-1);
      double[] y = new double[items.length];
      Arrays.setAll(y, i -> vote.of(table.flags(table.find(items[i]))) / total);
      mixture = Point.of(items, y, items.length);
    }
    return mixture;
  }

  boolean hasLearned() {
    return age > 0;
  }

  /** Returns whether the current round has named any item. */
  boolean hasNews() {
    return first == 0 ? named.size() > 0 : rewards > 0;
  }

  /** Returns the share of the past that the current round leaves of recent earnings. */
  double kept() {
    return vote.kept(matroid.rank(), rewards);
  }

  /** Returns a score that changes slowly enough to order the set by. */
  double merit(int item) {
    return followers[LASTING].worth(item);
  }

  /**
   * Adds a reward to the round, and returns what the steady set earns from it. Each set is judged
   * as the visitors see it, which is as it was {@code lag} rounds ago.
   */
  double learn(Reward reward) {
    int[] items = reward.items();
    int[] rows = table.open(items);
    int[] flags = table.flags(rows);
    named.beginList();
    for (int i = 0; first == 0 && i < rows.length; i++) {
      if (rows[i] != 0) {
        named.add(items[i], table.get(rows[i], PATIENT));
      }
    }
    // Without overlap all followers see the same gains. Most also hold the same of the named items.
    int[] arrived = table.arrived(items, flags);
    double[] y = new double[items.length];
    double[] gains = new double[items.length];
    double[] earned = new double[Memory.COUNT + 1];
    for (int column = first; column < earned.length; column++) {
      int flag = column < Memory.COUNT ? 1 << column : IN_USE;
      int twin = twinOf(flag, arrived);
      earned[column] =
          twin < column ? earned[twin] : reward.value(HeldSet.indicator(arrived, flag, y));
      if (column < Memory.COUNT) {
        if (column == first || reward.width() > 1) {
          followers[column].gains(reward, rows, flags, y, gains);
        }
        followers[column].add(rows, gains);
      }
    }
    for (int column = 0; column < Memory.COUNT && first == 0; column++) {
      vote.add(column, earned[column]);
    }
    if (first == LASTING) {
      followers[LASTING].nameContenders(items, rows, flags, named);
    }
    calm.add(reward, earned[Memory.COUNT], earned[LASTING]);
    rewards += items.length == 0 ? 0 : 1;
    return earned[Memory.COUNT];
  }

  void endRound() {
    table.inTransit.endRound(lag);
    if (rewards == 0) {
      fill();
      return;
    }
    int rank = matroid.rank();
    for (int column = first; column < Memory.COUNT; column++) {
      followers[column].fade(1 + rewards / followers[column].memory.rewards(rank));
    }
    age += rewards;
    if (calm.endRound(rank) && lag == 0) {
      shortenMemories();
    }
    if (first == 0 && vote.endRound(rank, rewards)) {
      steady.base.reweigh();
      if (lag > 0) {
        catchUp();
      }
      restartAfterShift();
    }
    rewards = 0;
    consider(first, named);
    // Late sets are hit more seldom, and the vote needs every round to tell them apart.
    first = lag == 0 && calm.skipsRound(rank) ? LASTING : 0;
    named.clear();
    if (table.size() > rowLimit()) {
      dropLowestScores();
    }
  }

  /** Drops the items that were excluded, and lets those that are back compete. */
  void availabilityChanged(int[] items) {
    Named back = new Named();
    for (int item : items) {
      if (matroid.isAvailable(item)) {
        back.add(item, followers[PATIENT].score(table.find(item)));
      } else {
        sets.forEach(set -> set.drop(item));
        fullAt = -1;
      }
    }
    consider(0, back);
  }

  /** Gives all sets their first items, which the visitors see at once. */
  void begin(int[] items) {
    fill(items);
    table.inTransit.deliver(0);
  }

  /** Fills the free places of all sets: from these items, and then from the reserve. */
  void fill(int... preferred) {
    mixture = null;
    vertex = null;
    if (fullAt == matroid.rank()) {
      return;
    }
    fullAt = matroid.rank();
    int[] candidates = null;
    for (HeldSet set : sets) {
      set.fill(preferred);
      if (!set.isFull()) {
        candidates = candidates == null ? candidates() : candidates;
        set.fill(candidates);
      }
      fullAt = set.isFull() ? fullAt : -1;
    }
  }

  void start(int[] set) {
    Arrays.stream(followers).forEach(follower -> follower.start(set));
    steady.force(set);
    fullAt = -1;
    begin(new int[0]);
  }

  /** Returns each item's recent and lasting gains, per reward. */
  double[] promise() {
    double[] promise = new double[matroid.items()];
    for (Follower follower : followers) {
      double span = Math.min(age + 1, follower.memory.rewards(matroid.rank()));
      table.items().forEach(item -> promise[item] += follower.worth(item) / span);
    }
    return promise;
  }

  void inherit(Panel former, int[] formerNumbers) {
    Int2IntOpenHashMap newNumbers = new Int2IntOpenHashMap(former.table.size());
    newNumbers.defaultReturnValue(Reward.UNKNOWN);
    for (int item = 0; item < formerNumbers.length; item++) {
      if (former.table.find(formerNumbers[item]) != 0) {
        table.copy(item, former.table, formerNumbers[item]);
        newNumbers.put(formerNumbers[item], item);
      }
    }
    vote.copy(former.vote);
    age = former.age;
    for (int column = 0; column < Memory.COUNT; column++) {
      followers[column].inherit(former.followers[column], newNumbers);
    }
    steady.fill(Arrays.stream(former.steady.base.items()).map(newNumbers).toArray());
    fill();
    if (lag > 0) {
      table.inTransit.inherit(former.table.inTransit, newNumbers);
    }
  }

  /** Sums of gains over some latest rewards, and the sum of their squared norms. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  record Sums(double[] byItem, double squares, double rewards) {}

  /**
   * Starts each follower from the sums whose span is nearer to its own, and from a set in use. The
   * vote goes to the memories that are at least as long as the one that was played.
   */
  void seed(Sums recent, Sums lasting, Sums played, int[] inUse) {
    double longEnough = Math.min(played.rewards, 50.0 * matroid.rank());
    vote.favour(
        column -> Memory.ALL.get(column).rewards(matroid.rank()) >= longEnough,
        lasting.squares / lasting.rewards / Math.max(1, matroid.rank()));
    int[] items =
        IntStream.range(0, matroid.items())
            .filter(item -> lasting.byItem[item] > 0 || recent.byItem[item] > 0)
            .toArray();
    IntArrays.mergeSort(items, (a, b) -> Double.compare(lasting.byItem[b], lasting.byItem[a]));
    int[] best = Arrays.copyOf(items, Math.min(items.length, rowLimit()));
    int[] rows = Arrays.stream(best).map(table::open).toArray();
    age = lasting.rewards;
    for (Follower follower : followers) {
      double span = follower.memory.rewards(matroid.rank());
      Sums sums = span <= 2 * recent.rewards ? recent : lasting;
      double share = Math.min(1, span / sums.rewards);
      follower.seed(
          rows,
          Arrays.stream(best).mapToDouble(item -> share * sums.byItem[item]).toArray(),
          share * sums.squares);
      follower.fill(best);
    }
    steady.fill(inUse);
    fill();
  }

  void write(StateWriter out) {
    table.write(out);
    vote.write(out);
    Arrays.stream(followers).forEach(follower -> follower.write(out));
    out.writeInts(steady.base.items());
    named.write(out);
    out.writeDouble(rewards);
    out.writeDouble(age);
    calm.write(out);
    out.writeInt(first);
    if (lag > 0) {
      table.inTransit.write(out);
    }
  }

  void read(StateReader in) {
    table.read(in);
    vote.read(in);
    Arrays.stream(followers).forEach(follower -> follower.read(in));
    steady.fill(in.readInts());
    named.read(in);
    rewards = in.readDouble();
    age = in.readDouble();
    calm.read(in);
    first = in.readInt();
    if (lag > 0) {
      table.inTransit.read(in);
    }
  }

  long heapBytes() {
    return 5000
        + table.heapBytes()
        + sets.size() * (matroid.groups() > 1 ? 100L : 30L) * matroid.rank();
  }

  /**
   * Returns the first working follower that holds just those of the named items that the set with
   * this flag holds, and so earns the same. Without one, it returns a number past all followers.
   */
  private int twinOf(int flag, int[] flags) {
    int alike = (1 << Memory.COUNT) - (1 << first);
    for (int own : flags) {
      alike &= (own & flag) == 0 ? ~own : own;
    }
    return Integer.numberOfTrailingZeros(alike);
  }

  private void consider(int from, Named items) {
    for (int column = from; column < Memory.COUNT; column++) {
      followers[column].consider(items);
    }
    if (from == 0) {
      steady.consider(items);
    }
    fill();
  }

  /**
   * Lets the leader's items compete for the steady set now. If each waited for an event to name it,
   * it would arrive too late for that event and for the next few as well.
   */
  private void catchUp() {
    Named leading = new Named();
    for (int item : followers[vote.leader()].base.items()) {
      leading.add(item, 0);
    }
    steady.consider(leading);
  }

  /** What the reserve offers, and what the other sets hold. */
  private int[] candidates() {
    IntStream held = sets.stream().flatMapToInt(set -> Arrays.stream(set.base.items()));
    return IntStream.concat(Arrays.stream(reserve.get()), held).distinct().toArray();
  }

  /**
   * If a shorter memory clearly beats the lasting one, tastes have shifted. The lasting follower
   * then forgets all but as much as that memory holds.
   */
  private void restartAfterShift() {
    Memory leading = followers[vote.leader()].memory;
    double span = Math.max(10 + LEAST_SPAN_PER_LAG * lag, leading.rewards(matroid.rank()));
    // A memory shorter than the set leads for the sake of bursts, which are no shift.
    if (leading.span() > 1 && age > 2 * span && vote.trails(LASTING, CLEARLY_BEHIND)) {
      followers[LASTING].fade(age / span);
      vote.forgive(LASTING);
      calm.disturb();
      age = span;
    }
  }

  /**
   * Followers that have rested know little of the latest rewards. Once the earnings drop, they
   * forget most of what they knew, so that new rewards soon outweigh it.
   */
  private void shortenMemories() {
    for (int column = 0; column < PATIENT; column++) {
      followers[column].fade(Math.max(1, followers[column].memory.span() / SPAN_AFTER_DROP));
    }
  }

  private int rowLimit() {
    return (int)
        Math.min(
            Integer.MAX_VALUE,
            Math.max(
                Math.max(LEAST_ROWS, 8L * matroid.rank()),
                Math.min(AMPLE_ROWS, (long) ROWS_PER_PLACE * matroid.rank())));
  }

  /** Drops a third at once, so that the work for each new item stays small. */
  private void dropLowestScores() {
    Follower recent = followers[PATIENT - 1];
    double share = Math.min(1, recent.memory.rewards(matroid.rank()) / age);
    table.dropLowest(
        table.size() - rowLimit() * 2 / 3,
        row -> recent.worthAt(row) + followers[LASTING].worthAt(row) * share);
  }
}
