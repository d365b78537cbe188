package dev.shortlist.learner.internal.clicks;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Outcome;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Guess;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.matroid.internal.IndependentSet;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Ranking;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns from shown sets by perturbed leaders. It keeps a few <em>samples</em>, each the best
 * ranking under one random draw of the {@link Rates}, and keeps replacing the oldest. y is their
 * mean, so every item's chance is known exactly, also at each place.
 *
 * <p>A draw looks only at a pool: the samples' items, those that were lately clicked or are new,
 * and a few at random. Its cost therefore does not grow with the catalogue.
 */
public final class Sampler implements Chooser {
  // More samples give finer chances, and follow the rates later.
  private static final int SAMPLES = 16;
  // Rates change little in one round, so a sample is replaced only once in so many. They change
  // ever less, so it also waits for a share of all displays so far, up to a limit.
  private static final int ROUNDS_PER_DRAW = 3;
  private static final int SHARE_PER_DRAW = 8192;
  private static final int MOST_DISPLAYS_PER_DRAW = 20;
  // Items in the pool: at random, and worth another look beyond four for each place.
  private static final int AT_RANDOM = 16;
  private static final int PROMISING = 32;

  // The items of a start set are expected to earn so many times what others do. With more, a poor
  // start would give way later.
  private static final double TRUST = 2.5;
  // The share of the guesses that swap two neighbours, for so many displays and then ever fewer.
  // Without that, an item that takes a place early keeps it, and its rate cannot be told from the
  // attention that the place gets. Each swap costs a little.
  private static final double SWAPS = 0.5;
  private static final double SWAPPING_DISPLAYS = 5000;

  // One event draws about so many places. Further samples of a large set start as copies, and are
  // replaced in their turn. More would explore sooner, and hold up other tenants longer.
  private static final int PLACES_AT_ONCE = 20_000;

  private final Matroid matroid;
  private final @Nullable Knapsack knapsack;
  private final Coins coins;
  private final @Nullable Coins freshCoins;
  private final Supplier<int[]> anyBase;
  private final Rates rates = new Rates();
  // Items worth another look, the least recent first.
  private final IntLinkedOpenHashSet promising = new IntLinkedOpenHashSet(0);
  // Each a base, best item first. All are empty until the first round ends.
  private final int[][] samples = new int[SAMPLES][0];
  // How many samples hold each item.
  private final Int2IntOpenHashMap holders = new Int2IntOpenHashMap(0);
  // A start set, top place first, until the first samples are made from it.
  private int[] opening = {};
  private long draws;
  // Since the last sample was replaced in its turn.
  private int rounds;
  private int displays;
  private long turns;
  private int known;
  private @Nullable Point mean;

  /** Takes a source of some base, to fill a sample where the pool has too few items. */
  public Sampler(
      Matroid matroid,
      @Nullable Knapsack knapsack,
      Coins coins,
      boolean steadyRounding,
      Supplier<int[]> anyBase) {
    this.matroid = matroid;
    this.knapsack = knapsack;
    this.coins = coins.fork("sampler");
    // A rounding with fixed coins would show one item again and again, whatever its stated chance.
    freshCoins = steadyRounding ? coins.fork("exploring") : null;
    this.anyBase = anyBase;
    known = matroid.items();
  }

  /** Returns y, once a round has ended. */
  @Override
  public Point point() {
    if (mean == null) {
      int[] items = holders.keySet().toIntArray();
      Arrays.sort(items);
      double[] y = new double[items.length];
      Arrays.setAll(y, i -> probability(items[i]));
      mean = Point.of(items, y, items.length);
    }
    return mean;
  }

  @Override
  public double probability(int item) {
    return (double) holders.get(item) / SAMPLES;
  }

  @Override
  public int[] choose(Function<Point, int[]> rounding, long round) {
    if (knapsack != null) {
      // An exchange between samples could pass the budget.
      return Arrays.stream(drawRanking(round).items()).sorted().toArray();
    }
    return freshCoins == null
        ? rounding.apply(point())
        : matroid.roundByPipage(point(), freshCoins.fork(round));
  }

  /** Draws one sample whole. Exchanges between samples would blur the chances at each place. */
  @Override
  public Ranking drawRanking(long round) {
    int[] ranking = samples[coins.fork("ranking").fork(round).nextInt(SAMPLES)];
    return new Ranking(ranking, Guess.chances(ranking, samples));
  }

  @Override
  public void describe(IntFunction<Context> traits) {
    rates.describe(traits);
  }

  @Override
  public Outlook outlook() {
    int[] pool = pool().toIntArray();
    return new Outlook(pool, rates.prospects(), rates.lifts(), daring(pool));
  }

  @Override
  public double[] promise() {
    return IntStream.range(0, matroid.items()).mapToDouble(rates::mean).toArray();
  }

  /** A reward is for the other part of {@code auto}. */
  @Override
  public void learn(Reward reward) {}

  /** New items are welcomed when the round ends. */
  @Override
  public void grow() {}

  @Override
  public void shown(Display display) {
    rates.pending(display, 1);
    displays++;
  }

  @Override
  public void ripened(Display display) {
    rates.pending(display, -1);
    rates.shown(display);
  }

  @Override
  public void clicked(Display display, int entry, double value, int earlier) {
    rates.bursts().clicked();
    clicked(display, new int[] {entry}, new double[] {value}, earlier);
  }

  @Override
  public void converted(int item, Context context, double value, boolean isWatched) {
    if (isWatched) {
      rates.worth().converted(item, context, value);
    }
    remember(item);
  }

  @Override
  public void ripened(int item, Context context) {
    rates.worth().ripened(item, context);
  }

  @Override
  public void observe(Outcome outcome) {
    observe(outcome, Context.NONE);
  }

  /**
   * The stated chances play no part: a click says as much of an item however seldom it is shown.
   */
  @Override
  public void observe(Outcome outcome, Context given) {
    int[] items = outcome.items();
    Context context = items.length > Display.MAX_PLACES ? Context.NONE : given;
    double[] values = outcome.values();
    if (values == null) {
      rates.shown(new Display(items, null, context), outcome.total());
      displays++;
      if (outcome.total() > 0) {
        Arrays.stream(items).forEach(this::remember);
      }
      return;
    }
    Display display =
        new Display(
            items,
            outcome.isOrdered() ? IntStream.range(0, items.length).toArray() : null,
            context);
    rates.shown(display);
    displays++;
    int[] entries = IntStream.range(0, items.length).filter(entry -> values[entry] > 0).toArray();
    if (entries.length > 0) {
      clicked(display, entries, Arrays.stream(values).filter(value -> value > 0).toArray(), 0);
    }
  }

  /** Ends a round in which y is not needed. */
  public void rest() {
    rates.endRound(places());
    setAll(new int[0]);
    displays = 0;
    known = matroid.items();
  }

  @Override
  public void endRound() {
    open();
    rates.endRound(places());
    if (known < matroid.items()) {
      welcome(IntStream.range(known, matroid.items()).toArray());
    }
    known = matroid.items();
    if (++rounds >= ROUNDS_PER_DRAW
        && displays >= Math.min(MOST_DISPLAYS_PER_DRAW, rates.displays() / SHARE_PER_DRAW)) {
      rounds = 0;
      displays = 0;
      redraw((int) (++turns % SAMPLES));
    }
    refill();
  }

  @Override
  public void refill() {
    redrawThose(this::isShort);
  }

  /**
   * Gives items that are back another look, and draws anew each sample that is no longer a base.
   */
  @Override
  public void availabilityChanged(int[] items) {
    Arrays.stream(items).filter(matroid::isAvailable).forEach(this::remember);
    redrawThose(sample -> isShort(sample) || !isAllowed(sample));
  }

  @Override
  public void costsChanged(int[] items) {
    availabilityChanged(items);
  }

  /** Returns merits that put a start set in its own order. */
  @Override
  public IntToDoubleFunction merits() {
    Int2IntOpenHashMap fromLast = new Int2IntOpenHashMap(opening.length);
    for (int place = 0; place < opening.length; place++) {
      fromLast.put(opening[place], opening.length - place);
    }
    return fromLast::get;
  }

  @Override
  public void start(int[] set) {
    startInOrder(set);
  }

  /**
   * Starts every sample from a ranking, now or once it plays, and trusts its items more than
   * others.
   */
  @Override
  public void startInOrder(int[] ranking) {
    opening = ranking;
    if (!holders.isEmpty()) {
      open();
    }
  }

  /** Starts every sample from a base, whose items count as no worse than those in use. */
  public void startFromBase(int[] base) {
    opening = new int[0];
    welcome(base);
    setAll(base);
  }

  /** Starts from estimates of the items' rates, each worth so many views. */
  public void seed(double[] itemRates, double views) {
    rates.seed(itemRates, views);
    int[] worstFirst = IntStream.range(0, itemRates.length).toArray();
    IntArrays.mergeSort(worstFirst, (a, b) -> Double.compare(itemRates[a], itemRates[b]));
    Arrays.stream(worstFirst).forEach(this::remember);
  }

  @Override
  public void inherit(Learner other, int[] formerNumbers) {
    Sampler former = (Sampler) other;
    rates.inherit(former.rates, formerNumbers);
    draws = former.draws;
    if (former.opening.length > 0) {
      int[] newNumbers = Vectors.newNumbers(formerNumbers, former.matroid.items());
      opening =
          Arrays.stream(former.opening)
              .map(item -> newNumbers[item])
              .filter(item -> item != Reward.UNKNOWN)
              .toArray();
    }
    IntStream.range(0, formerNumbers.length)
        .filter(item -> former.isPooled(formerNumbers[item]))
        .forEach(promising::add);
    double rate = former.weakestInUse();
    welcome(
        IntStream.range(0, formerNumbers.length)
            .filter(
                item ->
                    formerNumbers[item] == Reward.UNKNOWN || formerNumbers[item] >= former.known)
            .toArray(),
        rate);
  }

  @Override
  public void write(StateWriter out) {
    rates.write(out);
    out.writeInts(opening);
    out.writeInts(promising.toIntArray());
    Arrays.stream(samples).forEach(out::writeInts);
    out.writeLong(draws);
    out.writeInt(rounds);
    out.writeInt(displays);
    out.writeLong(turns);
    out.writeInt(known);
  }

  @Override
  public void read(StateReader in) {
    rates.read(in);
    opening = in.readInts();
    readSamples(in);
  }

  @Override
  public void readVersion2(StateReader in) {
    rates.readVersion2(in);
    readSamples(in);
  }

  private void readSamples(StateReader in) {
    Arrays.stream(in.readInts()).forEach(promising::add);
    for (int i = 0; i < SAMPLES; i++) {
      set(i, in.readInts());
    }
    draws = in.readLong();
    rounds = in.readInt();
    displays = in.readInt();
    turns = in.readLong();
    known = in.readInt();
  }

  @Override
  public long heapBytes() {
    return rates.heapBytes()
        + 4L * opening.length
        + 24L * (promising.size() + holders.size())
        + 8L * SAMPLES * (4 + samples[0].length);
  }

  private void clicked(Display display, int[] entries, double[] values, int earlier) {
    rates.clicked(display, entries, values, earlier);
    for (int entry : entries) {
      remember(display.items()[entry]);
    }
  }

  private void open() {
    if (opening.length == 0) {
      return;
    }
    for (int place = 0; place < opening.length; place++) {
      // The top place is trusted a quarter more than the last.
      rates.trust(opening[place], TRUST * (1.25 - 0.25 * place / opening.length));
    }
    startFromBase(
        Stream.of(opening, samples[0], anyBase.get())
            .flatMapToInt(Arrays::stream)
            .filter(knapsack == null ? new IndependentSet(matroid)::offer : knapsack.shelf())
            .toArray());
  }

  private void welcome(int[] items) {
    if (items.length > 0) {
      welcome(items, weakestInUse());
    }
  }

  /**
   * Under the common prior a newcomer would hardly ever pass a proven item, so the latest few start
   * level with one.
   */
  private void welcome(int[] items, double rate) {
    for (int i = Math.max(0, items.length - room() / 2); i < items.length; i++) {
      rates.favour(items[i], rate);
      remember(items[i]);
    }
  }

  private double weakestInUse() {
    return Arrays.stream(samples)
        .mapToDouble(sample -> Arrays.stream(sample).mapToDouble(rates::mean).min().orElse(0))
        .max()
        .orElse(0);
  }

  private void remember(int item) {
    if (item != Reward.UNKNOWN) {
      promising.addAndMoveToLast(item);
      while (promising.size() > room()) {
        promising.removeFirstInt();
      }
    }
  }

  private int room() {
    return PROMISING + 4 * places();
  }

  private int places() {
    return knapsack == null ? matroid.rank() : samples[0].length;
  }

  /** Under a budget, a sample that has any item is filled up only in its turn. */
  private boolean isShort(int[] sample) {
    return knapsack == null ? sample.length != matroid.rank() : sample.length == 0;
  }

  private boolean isAllowed(int[] sample) {
    return knapsack == null
        ? Arrays.stream(sample).allMatch(matroid::isAvailable)
        : knapsack.allows(sample);
  }

  private void setAll(int[] ranking) {
    for (int i = 0; i < SAMPLES; i++) {
      set(i, ranking);
    }
  }

  private void set(int sample, int[] ranking) {
    for (int item : ranking) {
      holders.addTo(item, 1);
    }
    for (int item : samples[sample]) {
      if (holders.addTo(item, -1) == 1) {
        holders.remove(item);
      }
    }
    samples[sample] = ranking;
    mean = null;
  }

  private boolean isPooled(int item) {
    return holders.containsKey(item) || promising.contains(item);
  }

  private void redrawThose(Predicate<int[]> isStale) {
    int[] drawn = {};
    for (int i = 0, places = 0; i < SAMPLES; i++) {
      if (!isStale.test(samples[i])) {
        continue;
      }
      if (places > PLACES_AT_ONCE) {
        set(i, drawn);
      } else {
        redraw(i);
        drawn = samples[i];
        places += drawn.length;
      }
    }
  }

  private IntArrayList pool() {
    IntArrayList pool = new IntArrayList(holders.size() + promising.size() + AT_RANDOM);
    holders.keySet().forEach((int item) -> pool.add(item));
    promising.forEach(
        (int item) -> {
          if (!holders.containsKey(item)) {
            pool.add(item);
          }
        });
    return pool;
  }

  private Guess.Daring daring(int[] pool) {
    return new Guess.Daring(
        draws,
        SWAPS / Math.max(1, rates.displays() / SWAPPING_DISPLAYS),
        Arrays.stream(pool).anyMatch(rates::isTrusted));
  }

  private int[] guess(int[] pool, long seed) {
    Prospect[] prospects = new Prospect[pool.length];
    IntFunction<Prospect> known = rates.prospects();
    Arrays.setAll(prospects, i -> known.apply(pool[i]));
    Guess guess = new Guess(pool, prospects, places(), daring(pool));
    return knapsack == null
        ? guess.ranking(seed, new IndependentSet(matroid)::offer)
        : guess.ranking(seed, knapsack, knapsack::shelf);
  }

  private void redraw(int sample) {
    Coins fresh = coins.fork(draws++);
    IntArrayList pool = pool();
    for (int i = 0; i < AT_RANDOM && matroid.items() > 0; i++) {
      pool.add(fresh.nextInt(matroid.items()));
    }
    if (knapsack != null && samples[sample].length == 0) {
      pool.addElements(0, anyBase.get());
    }
    long seed = fresh.nextLong();
    int[] ranking = guess(pool.toIntArray(), seed);
    if (isShort(ranking)) {
      pool.addElements(0, anyBase.get());
      ranking = guess(pool.toIntArray(), seed);
    }
    set(sample, ranking);
  }
}
