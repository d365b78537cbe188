package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.random.Coins;
import dev.shortlist.rounding.PipageRounding;
import dev.shortlist.rounding.Rounding;
import dev.shortlist.rounding.StickyRounding;
import dev.shortlist.rounding.SwapRounding;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.Holdout;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import dev.shortlist.tenant.internal.catalogue.DecisionBudget;
import dev.shortlist.tenant.internal.catalogue.GraphConstraint;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A checked configuration, less the lists that its catalogue holds, and with the learner and the
 * rounding that it really runs. It is stored as an Avro event, so it evolves with the schema as the
 * events on a topic do.
 */
public final class Configuration {
  /** The size where no constraint is given. */
  public static final int DEFAULT_SIZE = 10;

  private static final Map<String, Rounding> ROUNDINGS =
      Map.of(
          "swap",
          new SwapRounding(),
          "pipage",
          new PipageRounding(),
          "sticky",
          new StickyRounding());
  private static final Map<String, Emit> EMITS =
      Map.of("always", Emit.ALWAYS, "onChange", Emit.ON_CHANGE, "changes", Emit.CHANGES);

  private static final Map<String, Boolean> ORDERS = Map.of("catalogue", false, "best", true);
  private static final int DEFAULT_AWAIT_CLICKS = 4_096;
  private static final int MOST_AWAIT_CLICKS = 200_000;

  private static final int DEFAULT_AWAIT_CONVERSIONS = 100_000;
  private static final int MOST_AWAIT_CONVERSIONS = 1_000_000;
  private static final int MOST_LAG = 100_000;

  private final byte[] encoded;
  private final Configure configure;
  private final Constraint constraint;
  private final String learnerType;
  private final String roundingName;
  private final Rounding rounding;
  private final Emit emit;
  private final boolean ordered;
  private final int awaitClicks;
  private final int awaitConversions;
  private final int lag;

  private Configuration(
      byte[] encoded,
      Configure configure,
      Constraint constraint,
      String learnerType,
      String roundingName) {
    this.encoded = encoded;
    this.configure = configure;
    this.constraint = constraint;
    this.learnerType = learnerType;
    this.roundingName = roundingName;
    Checks.atLeast("batch", configure.getBatch(), 1);
    rounding = Checks.oneOf("rounding", roundingName, ROUNDINGS);
    if (rounding.isSteady()
        && constraint instanceof GraphConstraint
        && !LearnerChoice.has(learnerType, LearnerChoice.Trait.STEADY)) {
      throw Checks.refuse(
          "rounding",
          "is sticky, which "
              + learnerType
              + " has only for size and groups; use pipage for forest and slots, or auto");
    }
    if (constraint.limits() != null) {
      checkTakesBudget();
    }
    emit = Checks.oneOf("emit", Objects.requireNonNullElse(configure.getEmit(), "always"), EMITS);
    ordered =
        Checks.oneOf(
            "order", Objects.requireNonNullElse(configure.getOrder(), "catalogue"), ORDERS);
    if (ordered && emit == Emit.CHANGES) {
      throw Checks.refuse(
          "order", "is best, which changes alone cannot tell; give \"emit\":\"onChange\"");
    }
    awaitClicks =
        Checks.within(
            "awaitClicks", configure.getAwaitClicks(), DEFAULT_AWAIT_CLICKS, 1, MOST_AWAIT_CLICKS);
    awaitConversions =
        Checks.within(
            "awaitConversions",
            configure.getAwaitConversions(),
            DEFAULT_AWAIT_CONVERSIONS,
            1,
            MOST_AWAIT_CONVERSIONS);
    lag = Checks.within("lag", configure.getLag(), 0, 0, MOST_LAG);
  }

  private void checkTakesBudget() {
    if (LearnerChoice.exists(learnerType)
        && !LearnerChoice.has(learnerType, LearnerChoice.Trait.TAKES_BUDGET)) {
      throw Checks.refuse(
          "learner.type",
          "is " + learnerType + ", which cannot keep to a budget; use auto or topN");
    }
    if (configure.getRounding() != null && !rounding.isSteady()) {
      throw Checks.refuse(
          "rounding", "is " + roundingName + ", which cannot keep to a budget; leave it out");
    }
  }

  /** Takes a private copy of a configuration, and fills in today's defaults. */
  static Configuration of(Configure given, Constraint constraint) {
    String learner =
        given.getLearner() == null
            ? "auto"
            : Checks.required("learner.type", given.getLearner().getType());
    // The other learners keep the paper's fresh draws.
    String fresh = constraint instanceof GraphConstraint ? "pipage" : "swap";
    String rounding =
        Objects.requireNonNullElse(
            given.getRounding(),
            LearnerChoice.has(learner, LearnerChoice.Trait.STEADY) ? "sticky" : fresh);
    Event event = new Event();
    event.setConfigure(withoutLists(given));
    byte[] encoded = new EventCodec().encode(event, Format.AVRO);
    return new Configuration(encoded, decode(encoded), constraint, learner, rounding);
  }

  /** Returns a stored configuration, which runs this learner and this rounding. */
  public static Configuration restore(byte[] encoded, String learner, String rounding) {
    Configure configure = decode(encoded);
    Constraint constraint =
        ConfigureReader.constraint(configure, new EventItems(), new IntArrayList());
    return new Configuration(encoded, configure, constraint, learner, rounding);
  }

  /** Reads what {@link #write} wrote. */
  public static Configuration read(StateReader in) {
    return restore(in.readBytes(), in.readString(), in.readString());
  }

  /** Returns the fields of a stored configuration. */
  public static Configure decode(byte[] encoded) {
    return new EventCodec().decode(encoded).getConfigure();
  }

  /** Returns the fields as they were given, with empty lists of items and no {@code start}. */
  public Configure fields() {
    return configure;
  }

  public Constraint constraint() {
    return constraint;
  }

  public String learnerType() {
    return learnerType;
  }

  public Rounding rounding() {
    return rounding;
  }

  /** Returns whether decisions list their items top place first. */
  public boolean isOrdered() {
    return ordered;
  }

  /** Returns whether a round's work is free of the catalogue's size. */
  public boolean hasCheapRounds() {
    return LearnerChoice.has(learnerType, LearnerChoice.Trait.CHEAP_ROUNDS)
        && !(constraint instanceof GraphConstraint);
  }

  public @Nullable Holdout holdout() {
    return configure.getHoldout();
  }

  /** Returns whether another puts each visitor in the same arm, and holds out the same shelf. */
  public boolean comparesAs(Configuration other) {
    return Objects.equals(holdout(), other.holdout())
        && configure.getSeed() == other.configure.getSeed();
  }

  public int awaitClicks() {
    return awaitClicks;
  }

  public int awaitConversions() {
    return awaitConversions;
  }

  /** Returns how many rounds pass before a set reaches the visitors. */
  public int lag() {
    return lag;
  }

  /** Returns whether items can be added and dropped without a new configuration. */
  public boolean isEditable() {
    return !LearnerChoice.has(learnerType, LearnerChoice.Trait.FIXED_ITEMS)
        && !(constraint instanceof GraphConstraint);
  }

  public boolean forgetsExcludedFirst() {
    return LearnerChoice.has(learnerType, LearnerChoice.Trait.FORGETS_EXCLUDED_FIRST);
  }

  public Emit emit() {
    return emit;
  }

  /** Returns whether a set can be too large for one decision to list. */
  public boolean mayOutgrowARecord() {
    return emit == Emit.CHANGES || constraint.limits() != null;
  }

  /** Returns a catalogue that takes these ids as its own. */
  public Catalogue newCatalogue(Ids ids, int[] groups, int maxDecisionBytes) {
    int listed = mayOutgrowARecord() ? 0 : constraint.largestSet();
    return new Catalogue(constraint, ids, groups, new DecisionBudget(maxDecisionBytes, listed));
  }

  /** Returns a new learner, or refuses one that cannot work on this catalogue. */
  public Chooser newLearner(Catalogue catalogue, Coins coins, long round) {
    return Checks.inside(
        "configure.learner", () -> LearnerChoice.build(this, catalogue, coins, round));
  }

  public void write(StateWriter out) {
    out.writeBytes(encoded, encoded.length);
    out.writeString(learnerType);
    out.writeString(roundingName);
  }

  public long heapBytes() {
    return 300 + 12L * encoded.length;
  }

  /** A graph's lists stay, since the catalogue holds only the ids. */
  private static Configure withoutLists(Configure given) {
    Configure copy = Records.shallowCopy(given, new Configure());
    copy.setStart(null);
    copy.setItems(given.getItems() == null ? null : List.of());
    if (given.getGroups() != null) {
      copy.setGroups(
          given.getGroups().stream()
              .map(
                  g ->
                      new Group(
                          g.getName(),
                          g.getSize(),
                          g.getItems() == null ? null : List.of(),
                          g.getPrefix(),
                          g.getBudget()))
              .toList());
    }
    return copy;
  }
}
