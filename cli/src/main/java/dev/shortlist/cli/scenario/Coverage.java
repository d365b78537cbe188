package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Weighted coverage with two objectives whose best sets are disjoint, after the paper's SynthWC.
 *
 * <p>The paper does not list its terms, but its Table 5 gives their shape: 24 terms of about two
 * items on average, over 20 items. So each objective here has a term for each item, and four topics
 * that each cover about a third of the items. It favours {@code size} items, which are worth more
 * than any other item and all topics together, and which the other objective does not favour.
 *
 * @param rounds the length of the run, halfway through which the shifting form shifts
 * @param noise null for no predictions, 0 for exact ones, or else the standard deviation of the
 *     Gaussian error in each coordinate of the predicted supergradient
 */
public record Coverage(Dimensions dimensions, Form form, long rounds, @Nullable Double noise)
    implements Scenario {
  private static final int TOPICS = 4;
  private static final double TOPIC_VALUE = 10;
  private static final double SHARE_IN_TOPIC = 0.36;
  private static final double ITEM_SPREAD = 40;
  private static final double FAVOUR = ITEM_SPREAD + TOPICS * TOPIC_VALUE;

  /** Which objective each round has. */
  public enum Form {
    /** The mean of the two, always. */
    STATIONARY,
    /** The first for half of the rounds, then the second. */
    SHIFTING,
    /** The two in turn. */
    ALTERNATING
  }

  /** Throws {@link IllegalArgumentException} for a parameter out of range. */
  public Coverage {
    Range.check("--items", dimensions.items(), 2, 10_000);
    Range.check("--size", dimensions.size(), 1, Math.floorDiv(dimensions.items(), 2));
    if (noise != null) {
      Range.check("--noise", noise, 0, 1e6);
    }
  }

  /** Returns the scenario at the paper's dimensions: 5 of 20 items. */
  public static Coverage ofPaper(Form form, long rounds, @Nullable Double noise) {
    return new Coverage(new Dimensions(20, 5, false), form, rounds, noise);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    return Rounds.of(new Coins(seed), (round, unused) -> reward(seed, round));
  }

  @Override
  public Stream<Reward> predictions(long seed) {
    if (noise == null) {
      return Stream.empty();
    }
    double deviation = noise;
    return deviation == 0
        ? rewards(seed)
        : Rounds.of(
            new Coins(seed).fork("noise"),
            (round, coins) -> blurred(reward(seed, round), deviation, coins));
  }

  private Reward reward(long seed, long round) {
    List<Term> terms =
        switch (form) {
          case STATIONARY ->
              Stream.concat(objective(seed, 0, 0.5).stream(), objective(seed, 1, 0.5).stream())
                  .toList();
          case SHIFTING -> objective(seed, round < rounds / 2 ? 0 : 1, 1);
          case ALTERNATING -> objective(seed, (int) (round % 2), 1);
        };
    return Reward.newBuilder().setTerms(terms).build();
  }

  /** The favoured items are the first whose numbers have the given parity. */
  private List<Term> objective(long seed, int parity, double scale) {
    Coins coins = new Coins(seed).fork("objectives").fork(parity);
    List<Term> terms = new ArrayList<>();
    for (int item = 0; item < dimensions.items(); item++) {
      boolean favoured = item % 2 == parity && item / 2 < dimensions.size();
      double value = (favoured ? FAVOUR : 0) + ITEM_SPREAD * coins.nextDouble();
      terms.add(term(List.of(Dimensions.id(item)), scale * Rounds.thousandths(value)));
    }
    for (int topic = 0; topic < TOPICS; topic++) {
      List<String> covering = new ArrayList<>();
      for (String id : dimensions.ids()) {
        if (coins.nextDouble() < SHARE_IN_TOPIC) {
          covering.add(id);
        }
      }
      if (!covering.isEmpty()) {
        terms.add(term(covering, scale * TOPIC_VALUE));
      }
    }
    return terms;
  }

  /**
   * A linear part adds its weights to the supergradient. They may not be negative, so all are
   * raised by one amount, which a projection onto sets of a fixed size takes out again.
   */
  private Reward blurred(Reward exact, double deviation, Coins coins) {
    double[] errors = new double[dimensions.items()];
    Arrays.setAll(errors, item -> deviation * coins.nextGaussian());
    double least = Arrays.stream(errors).min().orElseThrow();
    Map<String, Double> linear = new LinkedHashMap<>();
    for (int item = 0; item < errors.length; item++) {
      linear.put(Dimensions.id(item), Rounds.thousandths(errors[item] - least));
    }
    exact.setLinear(linear);
    return exact;
  }

  private static Term term(List<String> items, double value) {
    return Term.newBuilder().setItems(items).setValue(value).build();
  }
}
