package dev.shortlist.tenant.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.Description;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.Result;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;

/**
 * What the manual promises of one tenant, from its creation to its removal.
 *
 * <p>A method per kind of event says what the event does, and {@link #check} holds the real result
 * against that. The manual leaves two things open: which allowed set is chosen, and which items are
 * forgotten. The model checks those, and then adopts them.
 */
final class Model {
  private static final Offset<Double> ROUNDOFF = within(1e-6);
  private static final Set<String> FORECASTERS = Set.of("auto", "oga", "oma", "ftrl", "meta");
  private static final Set<String> STARTERS = Set.of("oga", "oma", "ftrl", "meta", "topN");

  private enum Due {
    NO_DECISION,
    AS_EMIT_SAYS,
    A_DECISION
  }

  private Rules rules;
  // Each item with its place in the order. Those that join with one event share a place.
  private final Map<String, Integer> catalogue = new HashMap<>();
  private int places;
  private final Set<String> excluded = new HashSet<>();
  private final Set<String> dropped = new HashSet<>();
  private final Map<String, Map<String, List<String>>> attributes = new HashMap<>();
  private List<String> shown = List.of();
  // The last set of each round until it has reached the visitors, and the newest that has.
  private final TreeMap<Long, List<String>> onTheirWay = new TreeMap<>();
  private List<String> seen = List.of();
  private long sequence;
  private long round = 1;
  private double totalEarned;
  private boolean removed;

  // The round so far.
  private int batched;
  private double batchEarned;
  private int batchUnknown;
  private String favourite;
  private List<String> predicted = List.of();

  // What topN ranks by. The manual does not say how much a start adds.
  private final Map<String, Double> sums = new HashMap<>();
  private final Map<String, Double> batchSums = new HashMap<>();
  private boolean sumsAreKnown = true;

  final Visits visits = new Visits((item, value) -> batchSums.merge(item, value, Double::sum));

  // What the latest event should give.
  private Due due;
  private double eventEarned;
  private int eventUnknown;
  private double roundEarned;
  private int roundUnknown;
  private List<String> start = List.of();

  Model(Configure defaults) {
    rules = new Rules(defaults);
  }

  boolean isRemoved() {
    return removed;
  }

  void configure(Rules next) {
    if (batched > 0) {
      endRound();
    }
    // A new learner takes over no clicks from after the last round.
    batchSums.clear();
    if (!next.learner().equals(rules.learner())) {
      sums.clear();
      sumsAreKnown = true;
    }
    adopt(next);
    favourite = null;
    start = next.start();
    due = Due.A_DECISION;
  }

  void reward(List<String> named, ToDoubleFunction<Set<String>> value) {
    name(named, false);
    score(value.applyAsDouble(Set.copyOf(seen)), item -> value.applyAsDouble(Set.of(item)));
  }

  void outcome(List<String> named, Map<String, Double> values) {
    name(named, true);
    score(sum(named, values), item -> values.getOrDefault(item, 0.0));
  }

  void impression(String id, List<String> items) {
    name(items, true);
    score(visits.impression(id, items, catalogue.keySet()), item -> 0);
  }

  /** Takes what a click or a conversion earns. */
  void respond(double earned) {
    nameBetweenRewards(List.of());
    eventEarned = earned;
    roundEarned = earned;
    totalEarned += earned;
  }

  boolean allowsEdit(List<String> drop, List<CatalogueItem> put) {
    Collection<String> known = places == 0 ? rules.listed() : catalogue.keySet();
    List<String> left = without(known, drop);
    return put.stream()
            .allMatch(p -> rules.takes(p.getItem(), p.getGroup(), left.contains(p.getItem())))
        && (rules.isEditable()
            || (left.size() == known.size()
                && put.stream().allMatch(p -> left.contains(p.getItem()))));
  }

  void edit(List<String> drop, List<CatalogueItem> put) {
    name(List.of(), false);
    drop.forEach(item -> rules = rules.without(item));
    dropped.addAll(rules.isOpen() ? drop : List.of());
    excluded.removeAll(drop);
    keep(without(catalogue.keySet(), drop));
    favourite = catalogue.containsKey(favourite) ? favourite : null;
    for (CatalogueItem entry : put) {
      if (catalogue.putIfAbsent(entry.getItem(), ++places) == null) {
        rules = rules.with(entry.getItem(), entry.getGroup());
        dropped.remove(entry.getItem());
      }
      attributes.compute(entry.getItem(), (item, former) -> entry.getAttributes());
    }
    nameBetweenRewards(List.of());
  }

  /** Takes a prediction, in which one item, if not null, is worth far more than all else so far. */
  void predict(List<String> named, String favourite) {
    nameBetweenRewards(named);
    predicted = named;
    boolean isIgnored = rules.learner().equals("auto") && rules.lag() > 0;
    this.favourite = catalogue.containsKey(favourite) && !isIgnored ? favourite : null;
  }

  void availability(List<String> exclude, List<String> include) {
    List<String> named = new ArrayList<>(exclude);
    named.addAll(include);
    nameBetweenRewards(named);
    excluded.addAll(exclude);
    excluded.removeAll(include);
  }

  void remove() {
    removed = true;
    due = Due.A_DECISION;
  }

  /**
   * Checks what the tenant made of the latest event.
   *
   * @param state what it says of itself, or null if it is empty
   * @param realCatalogue its items, asked for only when it should have forgotten some
   */
  void check(
      String id, Result.Accepted result, Description state, Supplier<List<String>> realCatalogue) {
    assertThat(result.earned()).as("the event's earned").isCloseTo(eventEarned, ROUNDOFF);
    assertThat(result.unknownItems()).as("the event's unknown items").isEqualTo(eventUnknown);
    assertThat(state == null).as("the tenant is empty").isEqualTo(removed);
    List<String> set = removed ? List.of() : state.items();
    // auto keeps only the set that a prediction leads to, which holds no excluded item.
    if (rules.learner().equals("auto") && excluded.contains(favourite)) {
      favourite = null;
    }
    if (isOverfull()) {
      forget(realCatalogue.get(), set);
    }
    assertThat(result.losses())
        .as("losses")
        .isEqualTo(visits.end(removed ? 0 : rules.awaitClicks(), rules.awaitConversions()));
    if (due == Due.A_DECISION && sequence == 0) {
      seen = set;
    } else {
      onTheirWay.put(round, set);
      deliver();
    }
    boolean heldBack =
        due == Due.NO_DECISION
            || (due == Due.AS_EMIT_SAYS
                && rules.onlyOnChange()
                && sequence > 0
                && Set.copyOf(set).equals(Set.copyOf(shown)));
    assertThat(result.decision() == null).as("there is no decision").isEqualTo(heldBack);
    if (due == Due.NO_DECISION) {
      assertThat(set).as("the set within a batch").isEqualTo(shown);
    } else if (!removed) {
      checkSet(set);
    }
    if (!heldBack) {
      checkDecision(id, result.decision(), set);
    }
    if (!removed) {
      checkState(state);
    }
    shown = set;
    eventEarned = 0;
    eventUnknown = 0;
    roundEarned = 0;
    roundUnknown = 0;
    start = List.of();
  }

  private void adopt(Rules next) {
    List<String> former = catalogue.keySet().stream().filter(next::admits).toList();
    Map<String, Integer> formerPlaces = Map.copyOf(catalogue);
    rules = next;
    catalogue.clear();
    next.listed().forEach(item -> catalogue.put(item, catalogue.size()));
    int listed = catalogue.size();
    former.forEach(item -> catalogue.putIfAbsent(item, listed + formerPlaces.get(item)));
    places += listed + 1;
    join(next.start());
    keep(List.copyOf(catalogue.keySet()));
    sumsAreKnown &= next.start().isEmpty();
  }

  private void join(List<String> named) {
    places++;
    named.stream().filter(rules::admits).forEach(item -> catalogue.putIfAbsent(item, places));
  }

  private void keep(List<String> items) {
    Stream.of(catalogue, sums, batchSums, attributes).forEach(map -> map.keySet().retainAll(items));
    visits.keep(items);
  }

  private void deliver() {
    while (!onTheirWay.isEmpty() && onTheirWay.firstKey() + rules.lag() <= round) {
      seen = onTheirWay.pollFirstEntry().getValue();
    }
  }

  private void name(List<String> named, boolean wereShown) {
    if (places == 0) {
      adopt(rules);
    }
    List<String> joining = without(wereShown ? without(named, dropped) : named, catalogue.keySet());
    join(joining);
    joining.stream().filter(catalogue::containsKey).forEach(dropped::remove);
    eventUnknown = (int) named.stream().distinct().filter(id -> !catalogue.containsKey(id)).count();
  }

  private void nameBetweenRewards(List<String> named) {
    name(named, false);
    if (isOverfull() && batched > 0) {
      endRound();
    }
    roundUnknown += eventUnknown;
    due = Due.AS_EMIT_SAYS;
  }

  private void score(double earned, ToDoubleFunction<String> alone) {
    eventEarned = earned;
    totalEarned += earned;
    batchEarned += earned;
    batchUnknown += eventUnknown;
    batched++;
    catalogue.keySet().forEach(id -> batchSums.merge(id, alone.applyAsDouble(id), Double::sum));
    due = Due.NO_DECISION;
    if (batched == rules.fields().getBatch() || isOverfull()) {
      endRound();
      due = Due.AS_EMIT_SAYS;
    }
  }

  private void endRound() {
    round++;
    deliver();
    roundEarned = batchEarned;
    roundUnknown = batchUnknown;
    batched = 0;
    batchEarned = 0;
    batchUnknown = 0;
    favourite = null;
    if (rules.learner().equals("topN")) {
      double decay = Objects.requireNonNullElse(rules.fields().getLearner().getDecay(), 1.0);
      sums.replaceAll((item, sum) -> decay * sum);
      batchSums.forEach((item, gain) -> sums.merge(item, gain, Double::sum));
    }
    batchSums.clear();
  }

  private boolean isOverfull() {
    return catalogue.size() > rules.maxItems();
  }

  private void forget(List<String> kept, List<String> set) {
    assertThat(kept)
        .as("what a full catalogue keeps")
        .hasSize(rules.maxItems() - rules.maxItems() / 10)
        .isSubsetOf(catalogue.keySet());
    assertThat(without(rules.listed(), kept)).as("listed, but forgotten").isEmpty();
    if (favourite != null && FORECASTERS.contains(rules.learner())) {
      assertThat(kept).as("the items of a pending prediction").contains(favourite);
    }
    if (rules.learner().equals("topN") && sumsAreKnown) {
      List<String> keptOnMerit = without(without(without(kept, set), rules.listed()), excluded);
      for (String forgotten : without(catalogue.keySet(), kept)) {
        assertThat(keptOnMerit)
            .as("kept in place of %s, by %s", forgotten, sums)
            .allMatch(id -> sums.getOrDefault(id, 0.0) > sums.getOrDefault(forgotten, 0.0) - 1e-6);
      }
    }
    if (rules.learner().equals("auto")
        && !excluded.containsAll(without(catalogue.keySet(), kept))) {
      assertThat(without(without(kept, rules.listed()), predicted))
          .as("kept in place of an item that is not excluded")
          .noneMatch(excluded::contains);
    }
    visits.lose(Loss.FORGOTTEN_ITEM, catalogue.size() - kept.size());
    batchSums.clear();
    keep(kept);
  }

  private void checkSet(List<String> set) {
    List<String> available = without(catalogue.keySet(), excluded);
    assertThat(without(set, available)).as("chosen, but unknown or excluded").isEmpty();
    assertThat(set).doesNotHaveDuplicates();
    assertThat(set.stream().map(catalogue::get).toList()).as("the order of %s", set).isSorted();
    assertThat(rules.allows(set)).as("%s is allowed", set).isTrue();
    List<String> best =
        rules.greedy(
            available.stream()
                .sorted(Comparator.comparingDouble(item -> -sums.getOrDefault(item, 0.0)))
                .toList());
    // liraoco explores with smaller sets.
    if (!rules.learner().equals("liraoco")) {
      assertThat(set).as("a set that is as large as any").hasSameSizeAs(best);
    }
    if (rules.learner().equals("topN") && sumsAreKnown) {
      assertThat(sum(set, sums)).as("%s by %s", set, sums).isCloseTo(sum(best, sums), ROUNDOFF);
    }
    if (STARTERS.contains(rules.learner())) {
      assertThat(without(without(start, excluded), set)).as("left out of start").isEmpty();
    }
    if (available.contains(favourite) && rules.allows(List.of(favourite)) && hasFixedRates()) {
      assertThat(set).as("the set under a pending prediction").contains(favourite);
    }
  }

  private boolean hasFixedRates() {
    return switch (rules.learner()) {
      case "oga", "oma", "ftrl" -> rules.fields().getLearner().getEta() != null;
      default -> rules.learner().equals("meta");
    };
  }

  private void checkDecision(String id, Decision decision, List<String> set) {
    sequence++;
    assertThat(decision.getTenant()).isEqualTo(TenantModelTest.NAME);
    assertThat(decision.getSequence()).as("sequence").isEqualTo(sequence);
    assertThat(decision.getRound()).as("round").isEqualTo(round);
    assertThat(decision.getCause()).as("cause").isEqualTo(id);
    assertThat(decision.getItems()).as("items").isEqualTo(set);
    assertThat(decision.getAdded()).as("added").isEqualTo(without(set, shown));
    assertThat(decision.getRemoved()).as("removed").hasSameElementsAs(without(shown, set));
    assertThat(decision.getEarned()).as("earned").isCloseTo(roundEarned, ROUNDOFF);
    assertThat(decision.getTotalEarned()).as("totalEarned").isCloseTo(totalEarned, ROUNDOFF);
    assertThat(decision.getUnknownItems()).as("unknownItems").isEqualTo(roundUnknown);
    assertThat(decision.getProbabilities()).hasSameSizeAs(set).allMatch(p -> p > 0 && p <= 1);
    Map<String, Double> y = decision.getFractional();
    assertThat(y != null).as("has y").isEqualTo(rules.fields().getFractional() && !removed);
    if (y == null) {
      return;
    }
    assertThat(without(y.keySet(), without(catalogue.keySet(), excluded)))
        .as("in y, but unknown or excluded")
        .isEmpty();
    assertThat(y.values()).allMatch(mass -> mass > 0 && mass <= 1);
    if (!rules.learner().equals("liraoco")) {
      assertThat(sum(y.keySet(), y)).as("the sum of y").isCloseTo(set.size(), ROUNDOFF);
    }
    // Under sticky, auto reports the chances given the fixed draw.
    if (!(rules.learner().equals("auto") && "sticky".equals(rules.fields().getRounding()))) {
      for (int i = 0; i < set.size(); i++) {
        assertThat(decision.getProbabilities().get(i)).isCloseTo(y.get(set.get(i)), ROUNDOFF);
      }
    }
  }

  private void checkState(Description state) {
    assertThat(state.sequence()).as("the saved sequence").isEqualTo(sequence);
    assertThat(state.round()).as("the saved round").isEqualTo(round);
    assertThat(state.batched()).as("the saved batch").isEqualTo(batched);
    assertThat(state.totalEarned()).as("the saved total").isCloseTo(totalEarned, ROUNDOFF);
    assertThat(state.knownItems()).as("the catalogue's size").isEqualTo(catalogue.size());
    assertThat(state.excluded()).as("exclusions").containsExactlyInAnyOrderElementsOf(excluded);
    assertThat(state.attributes()).as("attributes").isEqualTo(attributes);
    if (due == Due.A_DECISION) {
      assertThat(state.configure())
          .isEqualTo(Configure.newBuilder(rules.fields()).setStart(null).build());
    }
  }

  private static double sum(Collection<String> items, Map<String, Double> values) {
    return items.stream().mapToDouble(item -> values.getOrDefault(item, 0.0)).sum();
  }

  private static List<String> without(Collection<String> items, Collection<String> others) {
    return items.stream().filter(item -> !others.contains(item)).toList();
  }
}
