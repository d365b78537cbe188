package dev.shortlist.tenant.internal.reading;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.Learner;
import dev.shortlist.learner.Learners;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.learner.internal.auto.Auto;
import dev.shortlist.learner.internal.auto.Packer;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.random.Coins;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a configuration's {@code learner} and builds it. */
final class LearnerChoice {
  private static final double DEFAULT_GAMMA = 0.01;
  private static final double[] DEFAULT_ETAS = {0.001, 0.01, 0.1, 1, 10};
  private static final int DEFAULT_WINDOW = 10;
  private static final int MAX_ETAS = 16;
  private static final int MAX_COLORS = 64;

  /** What sets a type of learner apart, before one is built. */
  enum Trait {
    /** It holds its set steady under any constraint, and does so by default. */
    STEADY,
    /** With a size or groups, a round's work is free of the catalogue's size. */
    CHEAP_ROUNDS,
    /** It keeps to a budget. */
    TAKES_BUDGET,
    /** It has to begin at the centre of its polytope. */
    REFUSES_START,
    /** Its items cannot change. */
    FIXED_ITEMS,
    /** A full catalogue forgets its excluded items first. The others must decide as released. */
    FORGETS_EXCLUDED_FIRST
  }

  private record Kind(
      List<String> parameters,
      Set<Trait> traits,
      BiFunction<LearnerChoice, Matroid, Learner> build) {}

  private static final Map<String, Kind> KINDS =
      Map.ofEntries(
          kind(
              "auto",
              Set.of(
                  Trait.STEADY,
                  Trait.CHEAP_ROUNDS,
                  Trait.TAKES_BUDGET,
                  Trait.FORGETS_EXCLUDED_FIRST),
              (c, m) ->
                  new Auto(
                      m,
                      c.knapsack,
                      c.coins,
                      c.configuration.rounding().isSteady(),
                      c.configuration.lag())),
          kind("oga", (c, m) -> Learners.oga(m, c.eta()), "eta"),
          kind("oma", (c, m) -> Learners.oma(m, c.eta(), c.gamma()), "eta", "gamma"),
          kind("ftrl", (c, m) -> Learners.ftrl(m, c.eta()), "eta"),
          kind("meta", (c, m) -> Learners.meta(m, c.etas()), "etas"),
          kind(
              "liraoco",
              Set.of(Trait.REFUSES_START, Trait.FIXED_ITEMS),
              LearnerChoice::liraoco,
              "eta",
              "delta",
              "window",
              "barrier",
              "base",
              "gamma",
              "etas"),
          kind(
              "topN",
              Set.of(Trait.CHEAP_ROUNDS, Trait.TAKES_BUDGET),
              (c, m) ->
                  c.knapsack == null
                      ? Learners.topN(m, c.decay())
                      : Packer.topN(c.knapsack, c.decay()),
              "decay"),
          kind("fsf", (c, m) -> Learners.fsf(m, c.coins, c.eta(), c.gamma()), "eta", "gamma"),
          kind(
              "tabularGreedy",
              (c, m) -> Learners.tabularGreedy(m, c.coins, c.eta(), c.colors()),
              "eta",
              "colors"),
          kind("thompson", (c, m) -> Learners.thompson(m, c.coins)),
          kind("random", (c, m) -> Learners.random(m, c.coins)));

  private static final Map<String, Kind> CONVEX =
      Stream.of("oga", "oma", "ftrl", "meta").collect(Collectors.toMap(type -> type, KINDS::get));

  private final LearnerSettings settings;
  private final Configuration configuration;
  private final Coins coins;
  private final long round;

  private final @Nullable Knapsack knapsack;

  private LearnerChoice(
      Configuration configuration, @Nullable Knapsack knapsack, Coins coins, long round) {
    this.configuration = configuration;
    settings =
        Objects.requireNonNullElseGet(configuration.fields().getLearner(), LearnerSettings::new);
    this.coins = coins;
    this.round = round;
    this.knapsack = knapsack;
  }

  static Chooser build(Configuration configuration, Catalogue catalogue, Coins coins, long round) {
    LearnerChoice choice = new LearnerChoice(configuration, catalogue.knapsack(), coins, round);
    String type = configuration.learnerType();
    Kind kind = Checks.oneOf("type", type, KINDS);
    choice.allowOnly(type, kind.parameters);
    try {
      return (Chooser) kind.build.apply(choice, catalogue.matroid());
    } catch (IllegalArgumentException e) {
      throw Checks.refuse("type", "is " + type + ", which " + e.getMessage());
    }
  }

  static boolean exists(String type) {
    return KINDS.containsKey(type);
  }

  /** Returns false also for an unknown type, which {@link #build} refuses. */
  static boolean has(String type, Trait trait) {
    Kind kind = KINDS.get(type);
    return kind != null && kind.traits.contains(trait);
  }

  private static Map.Entry<String, Kind> kind(
      String type, BiFunction<LearnerChoice, Matroid, Learner> build, String... parameters) {
    return kind(type, Set.of(), build, parameters);
  }

  private static Map.Entry<String, Kind> kind(
      String type,
      Set<Trait> traits,
      BiFunction<LearnerChoice, Matroid, Learner> build,
      String... parameters) {
    return Map.entry(type, new Kind(List.of(parameters), traits, build));
  }

  private void allowOnly(String learner, List<String> parameters) {
    for (var field : settings.getSchema().getFields()) {
      String name = field.name();
      if (!name.equals("type") && settings.get(field.pos()) != null && !parameters.contains(name)) {
        String taken = parameters.isEmpty() ? "no parameter" : String.join(", ", parameters);
        throw Checks.refuse(name, "is not a parameter of " + learner + ", which takes " + taken);
      }
    }
  }

  private Learner liraoco(Matroid matroid) {
    if (configuration.constraint().isOpen()) {
      throw new IllegalArgumentException("needs a closed catalogue; list the items, or use auto");
    }
    int window =
        Checks.atLeast(
            "window", Objects.requireNonNullElse(settings.getWindow(), DEFAULT_WINDOW), 1);
    if (Boolean.TRUE.equals(settings.getBarrier())) {
      // The Dikin ellipsoid takes the place of delta's ball.
      allowOnly("liraoco with a barrier", List.of("eta", "delta", "window", "barrier"));
      return Learners.liraocoWithBarrier(matroid, coins, round, window, eta());
    }
    String base = Objects.requireNonNullElse(settings.getBase(), "oga");
    Kind convex = Checks.oneOf("base", base, CONVEX);
    allowOnly(
        "liraoco over " + base,
        Stream.concat(convex.parameters.stream(), Stream.of("delta", "window", "barrier", "base"))
            .toList());
    return Learners.liraoco(
        matroid,
        coins,
        round,
        window,
        settings.getDelta(),
        lifted -> convex.build.apply(this, lifted));
  }

  private @Nullable Double eta() {
    return settings.getEta() == null ? null : rate("eta", settings.getEta());
  }

  private double[] etas() {
    List<Double> etas = settings.getEtas();
    if (etas == null) {
      return DEFAULT_ETAS;
    }
    if (etas.isEmpty() || etas.size() > MAX_ETAS) {
      throw Checks.refuse("etas", "has " + etas.size() + " rates; give 1 to " + MAX_ETAS);
    }
    Checks.each("etas", etas, eta -> rate("", eta));
    return Checks.amounts("etas", etas);
  }

  private double gamma() {
    return share("gamma", settings.getGamma(), DEFAULT_GAMMA);
  }

  private double decay() {
    return share("decay", settings.getDecay(), 1);
  }

  private int colors() {
    return Checks.within("colors", settings.getColors(), 1, 1, MAX_COLORS);
  }

  private static double rate(String field, double eta) {
    if (!(eta > 0 && eta <= RewardBuilder.MAX_MAGNITUDE)) {
      throw Checks.refuse(
          field, "is " + eta + "; give a rate above 0 and at most 1e100, or leave it out");
    }
    return eta;
  }

  private static double share(String field, @Nullable Double value, double otherwise) {
    if (value != null && !(value >= 0 && value <= 1)) {
      throw Checks.refuse(field, "is " + value + "; give a number from 0 to 1");
    }
    return value == null ? otherwise : value;
  }
}
