package dev.shortlist.tenant.model;

import dev.shortlist.schema.Availability;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.ForestEdge;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Outcome;
import dev.shortlist.schema.Remove;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.Slot;
import dev.shortlist.testing.Json;
import dev.shortlist.testing.RandomRewards;
import dev.shortlist.testing.RandomRewards.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Random events, each with what it should do.
 *
 * <p>To add a kind of event, write a method here that fills it in, list that in {@link #KINDS}, and
 * give {@link Model} a method that says what the manual promises of it.
 */
final class Moves {
  /** What an event should do. */
  sealed interface Effect {}

  record Applies(Consumer<Model> change) implements Effect {}

  /** The event is rejected, for a field whose path starts so. */
  record Refused(String field) implements Effect {}

  /** The event applies if the tenant's state allows it, and is otherwise refused for the field. */
  record AppliesIf(Predicate<Model> isAllowed, Consumer<Model> change, String field)
      implements Effect {}

  record Move(Event event, Effect effect) {}

  private record Kind(int weight, BiFunction<Moves, Event, Effect> fill) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(12, Moves::configure),
          new Kind(40, Moves::reward),
          new Kind(12, Moves::prediction),
          new Kind(10, Moves::outcome),
          new Kind(18, Moves::availability),
          new Kind(18, Moves::impression),
          new Kind(22, Moves::click),
          new Kind(12, Moves::conversion),
          new Kind(14, Moves::edit),
          new Kind(1, Moves::remove),
          new Kind(7, Moves::malformed));

  // Each names new items before its fault, which must not join.
  private static final List<Map.Entry<String, String>> MALFORMED =
      List.of(
          Map.entry("", "{}"),
          Map.entry("", "{'remove':{},'reward':{'linear':{'n/0':1}}}"),
          Map.entry("reward.linear", "{'reward':{'linear':{'n/0':1,'n/1':-1}}}"),
          Map.entry("reward.terms[0]", "{'reward':{'terms':[{'items':['n/2'],'weights':[1,2]}]}}"),
          Map.entry(
              "prediction.chances[0]", "{'prediction':{'chances':[{'probabilities':{'n/3':2}}]}}"),
          Map.entry("outcome", "{'outcome':{'round':1,'items':['n/4'],'probabilities':[1]}}"),
          Map.entry(
              "outcome.probabilities",
              "{'outcome':{'round':1,'items':['n/5'],'probabilities':[0],'total':1}}"),
          Map.entry("availability", "{'availability':{'exclude':['a/x','n/6',''],'include':[]}}"),
          Map.entry("catalogue.put[1]", "{'catalogue':{'put':[{'item':'n/7'},{'item':''}]}}"),
          Map.entry("configure.size", "{'configure':{'size':0}}"),
          Map.entry("configure.batch", "{'configure':{'batch':0}}"),
          Map.entry("configure.emit", "{'configure':{'emit':'never'}}"),
          Map.entry("configure.learner.eta", "{'configure':{'learner':{'type':'oga','eta':0}}}"));

  private static final List<String> LEARNERS =
      List.of(
          "auto auto oga oma ftrl meta topN topN liraoco fsf tabularGreedy random".split(" ", -1));
  private static final List<String> COMMON = RandomRewards.ITEMS;
  private static final List<String> ITEMS =
      Stream.concat(
              COMMON.stream(), IntStream.range(0, 24).mapToObj(i -> (i < 18 ? "n/" : "é/") + i))
          .toList();

  private final Random random;
  private String learner;
  // What each impression shows, also the next few, which clicks may name early.
  private final Map<Integer, List<String>> shelves = new HashMap<>();
  private int impressions;
  private final List<Click> clicks = new ArrayList<>();

  Moves(Random random) {
    this.random = random;
    learner = pick(LEARNERS);
  }

  Move next() {
    Event event = new Event();
    int lot = random.nextInt(KINDS.stream().mapToInt(Kind::weight).sum());
    for (Kind kind : KINDS) {
      lot -= kind.weight;
      if (lot < 0) {
        return new Move(event, kind.fill.apply(this, event));
      }
    }
    throw new AssertionError("the weights sum to more than the lot");
  }

  Configure validConfiguration() {
    return Stream.generate(this::configuration)
        .filter(fields -> new Rules(fields).isValid())
        .findFirst()
        .orElseThrow();
  }

  private Effect configure(Event event) {
    event.setConfigure(random.nextBoolean() ? configuration() : validConfiguration());
    Rules rules = new Rules(event.getConfigure());
    return rules.isValid()
        ? new Applies(model -> model.configure(rules))
        : new Refused("configure");
  }

  private Effect reward(Event event) {
    Sample sample = sample();
    event.setReward(sample.reward());
    return new Applies(model -> model.reward(sample.items(), sample.definition()));
  }

  private Effect prediction(Event event) {
    if (random.nextBoolean()) {
      Sample sample = sample();
      event.setPrediction(sample.reward());
      return new Applies(model -> model.predict(sample.items(), null));
    }
    String favourite = item();
    event.setPrediction(new Reward());
    event.getPrediction().setLinear(Map.of(favourite, 1e6));
    return new Applies(model -> model.predict(List.of(favourite), favourite));
  }

  private Effect outcome(Event event) {
    List<String> shown = some(3);
    List<Double> probabilities = shown.stream().map(item -> pick(List.of(0.1, 0.5, 1.0))).toList();
    Outcome outcome = new Outcome(1L + random.nextInt(30), shown, probabilities, null, null);
    Map<String, Double> values = new HashMap<>();
    if (random.nextBoolean()) {
      shown.stream().skip(random.nextInt(2)).forEach(item -> values.put(item, random.nextDouble()));
      outcome.setValues(values);
    } else {
      double each = random.nextDouble();
      shown.forEach(item -> values.put(item, each));
      outcome.setTotal(each * shown.size());
    }
    event.setOutcome(outcome);
    return new Applies(model -> model.outcome(shown, values));
  }

  private Effect availability(Event event) {
    List<String> named = some(5);
    int cut = random.nextInt(1 + (named.size() + 1) / 2);
    List<String> exclude = named.subList(0, cut);
    List<String> include = named.subList(cut, named.size());
    event.setAvailability(new Availability(exclude, include));
    return new Applies(model -> model.availability(exclude, include));
  }

  private Effect impression(Event event) {
    String id = "v" + impressions;
    List<String> shelf = shelf(impressions++);
    event.setId(id);
    event.setImpression(new Impression(shelf, null, null));
    return new Applies(model -> model.impression(id, shelf));
  }

  private Effect click(Event event) {
    Click click = anyClick();
    clicks.add(click);
    event.setId(sometimes(6, click.getImpression()));
    event.setClick(click);
    return new AppliesIf(
        model -> !model.visits.lacks(click.getImpression(), click.getItem()),
        model ->
            model.respond(
                model.visits.click(click.getImpression(), click.getItem(), click.getValue())),
        "click.item");
  }

  private Effect conversion(Event event) {
    Click click =
        clicks.isEmpty() || random.nextInt(3) == 0
            ? anyClick()
            : pick(clicks.subList(Math.max(0, clicks.size() - 5), clicks.size()));
    double value = 10 * random.nextDouble();
    event.setId("order" + random.nextInt(100));
    event.setConversion(new Conversion(click.getImpression(), click.getItem(), value));
    return new AppliesIf(
        model -> !model.visits.lacks(click.getImpression(), click.getItem()),
        model ->
            model.respond(model.visits.conversion(click.getImpression(), click.getItem(), value)),
        "conversion.item");
  }

  private Click anyClick() {
    int visit = impressions + 1 - random.nextInt(6);
    String item = random.nextInt(10) == 0 ? item() : pick(shelf(visit));
    return new Click("v" + visit, item, random.nextInt(3) * 0.5);
  }

  private List<String> shelf(int visit) {
    return shelves.computeIfAbsent(visit, v -> Stream.of(item(), item()).distinct().toList());
  }

  private Effect edit(Event event) {
    List<String> drop = some(3);
    List<CatalogueItem> put =
        Stream.concat(some(2).stream(), drop.stream().limit(random.nextInt(2)))
            .distinct()
            .map(
                item ->
                    new CatalogueItem(
                        item,
                        sometimes(2, Map.of("kind", List.of("a", "b" + random.nextInt(3)))),
                        sometimes(4, COMMON.contains(item) ? "listed" : "first")))
            .toList();
    event.setCatalogue(new CatalogueEdit(put, drop));
    return new AppliesIf(
        model -> model.allowsEdit(drop, put), model -> model.edit(drop, put), "catalogue");
  }

  private Effect remove(Event event) {
    event.setRemove(new Remove());
    return new Applies(Model::remove);
  }

  private Effect malformed(Event event) {
    Map.Entry<String, String> fault = pick(MALFORMED);
    Event parsed = Json.event(fault.getValue());
    event.getSchema().getFields().forEach(field -> event.put(field.pos(), parsed.get(field.pos())));
    return new Refused(fault.getKey());
  }

  private Configure configuration() {
    Configure configure = new Configure();
    configure.setSeed(random.nextInt(3));
    configure.setFractional(random.nextBoolean());
    configure.setBatch(pick(List.of(1, 1, 2, 5)));
    configure.setEmit(pick(List.of("always", "always", "onChange")));
    configure.setRounding(sometimes(2, pick(List.of("swap", "pipage", "sticky"))));
    configure.setSize(sometimes(2, 1 + random.nextInt(3)));
    configure.setLag(sometimes(2, random.nextInt(4)));
    configure.setAwaitClicks(sometimes(2, 1 + random.nextInt(3)));
    configure.setAwaitConversions(sometimes(2, 1 + random.nextInt(3)));
    constrain(configure);
    if (random.nextInt(10) < (new Rules(configure).isOpen() ? 7 : 1)) {
      configure.setMaxItems(4 + random.nextInt(18));
    }
    // Half of the time the type stays, and with it what was learned.
    learner = random.nextBoolean() ? learner : pick(LEARNERS);
    LearnerSettings settings = new LearnerSettings();
    settings.setType(learner);
    switch (learner) {
      case "oga", "oma", "ftrl", "fsf" -> settings.setEta(sometimes(2, 0.5));
      case "meta" -> settings.setEtas(sometimes(2, List.of(0.1, 2.0)));
      case "topN" -> settings.setDecay(sometimes(2, pick(List.of(0.0, 0.5, 0.9))));
      case "tabularGreedy" -> settings.setColors(1 + random.nextInt(3));
      case "liraoco" -> settings.setWindow(2);
      default -> {}
    }
    configure.setLearner(learner.equals("auto") ? sometimes(2, settings) : settings);
    configure.setStart(sometimes(4, some(2)));
    return configure;
  }

  private void constrain(Configure configure) {
    // The groups' sizes sum to more than any size in all, so that both bind.
    Group listed = new Group("listed", 2, COMMON.subList(0, 3), null);
    Group other = new Group("other", 2, COMMON.subList(3, 5), null);
    Group none = new Group("none", 0, COMMON.subList(5, 6), null);
    Group first = new Group("first", 2, null, "n/");
    Group second = new Group("second", 2, null, "é/");
    switch (random.nextInt(10)) {
      case 0 -> configure.setItems(some(10));
      case 1 -> configure.setGroups(List.of(listed, other, none));
      case 2 -> configure.setGroups(List.of(listed, first));
      case 3 -> configure.setGroups(List.of(first, second));
      case 4 -> {
        configure.setSize(3);
        configure.setItems(ITEMS.subList(0, 10));
        configure.setGroups(List.of(listed, first));
      }
      case 5 ->
          configure.setForest(
              COMMON.stream()
                  .map(id -> new ForestEdge(id, "v" + random.nextInt(4), "v" + random.nextInt(4)))
                  .toList());
      case 6 ->
          configure.setSlots(
              Stream.of("s", "t", "u").map(name -> new Slot(name, common(3))).toList());
      default -> {}
    }
  }

  /** Returns a reward of any family, and often a linear part over rarer items beside it. */
  private Sample sample() {
    Sample part = new RandomRewards(random).sample(pick(RandomRewards.FAMILIES));
    if (part.reward().getLinear() != null || random.nextInt(3) == 0) {
      return part;
    }
    Map<String, Double> weights = new HashMap<>();
    some(3).forEach(item -> weights.put(item, random.nextInt(4) * 0.5));
    part.reward().setLinear(weights);
    return new Sample(
        part.reward(),
        Stream.concat(part.items().stream(), weights.keySet().stream()).toList(),
        set ->
            part.definition().applyAsDouble(set)
                + set.stream().mapToDouble(item -> weights.getOrDefault(item, 0.0)).sum());
  }

  private List<String> common(int most) {
    List<String> items = new ArrayList<>(COMMON);
    Collections.shuffle(items, random);
    return items.subList(0, 1 + random.nextInt(most));
  }

  private List<String> some(int most) {
    return Stream.generate(this::item).limit(random.nextInt(most + 1)).distinct().toList();
  }

  private String item() {
    return pick(random.nextInt(3) == 0 ? COMMON : ITEMS);
  }

  /** Returns the value once in so many times, and otherwise null. */
  private <T> T sometimes(int times, T value) {
    return random.nextInt(times) == 0 ? value : null;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
