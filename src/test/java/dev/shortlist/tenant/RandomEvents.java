package dev.shortlist.tenant;

import dev.shortlist.schema.Availability;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.ForestEdge;
import dev.shortlist.schema.Group;
import dev.shortlist.schema.Holdout;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Outcome;
import dev.shortlist.schema.Pin;
import dev.shortlist.schema.Rank;
import dev.shortlist.schema.Remove;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.Slot;
import dev.shortlist.testing.RandomRewards;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Any events over a few items: of every kind and setting, at wild scales, and not all valid. */
final class RandomEvents {
  private static final List<String> LEARNERS =
      List.of(
          "auto",
          "auto",
          "auto",
          "oga",
          "oma",
          "ftrl",
          "meta",
          "liraoco",
          "topN",
          "fsf",
          "tabularGreedy",
          "thompson",
          "random");
  private static final double[] SCALES = {0, 1e-320, 1e-160, 1e-9, 1, 1, 1, 1, 1, 1e9, 1e99};

  private final Random random;
  private String learner = "auto";
  private int visit;

  RandomEvents(Random random) {
    this.random = random;
  }

  Event next() {
    Event event = new Event();
    event.setId(random.nextInt(4) == 0 ? "id-" + random.nextInt(50) : null);
    event.setRemember(random.nextInt(50) == 0 ? random.nextInt(1_000) : null);
    int kind = random.nextInt(133);
    if (kind < 10) {
      event.setConfigure(configure());
    } else if (kind < 11) {
      event.setRemove(new Remove());
    } else if (kind < 23) {
      event.setAvailability(new Availability(some(1), some(2)));
    } else if (kind < 33) {
      event.setPrediction(reward());
    } else if (kind < 45) {
      event.setOutcome(outcome());
    } else if (kind < 60) {
      event.setId("id-" + visit++);
      String arm = random.nextBoolean() ? null : pick(List.of("shortlist", "holdout"));
      event.setImpression(new Impression(some(6), null, null, arm, null, random.nextInt(8) == 0));
    } else if (kind < 75) {
      event.setClick(new Click(nearVisit(), pick(RandomRewards.ITEMS.subList(0, 3)), scale()));
    } else if (kind < 85) {
      event.setId("id-" + random.nextInt(50));
      event.setConversion(
          new Conversion(nearVisit(), pick(RandomRewards.ITEMS.subList(0, 3)), scale()));
    } else if (kind < 93) {
      event.setCatalogue(edit());
    } else if (kind < 108) {
      event.setId("id-" + visit++);
      event.setRank(rank());
    } else {
      event.setReward(reward());
    }
    if (event.getRank() != null
        || event.getImpression() != null
        || event.getOutcome() != null
        || event.getReward() != null) {
      event.setContext(
          random.nextInt(4) == 0
              ? null
              : Map.of("kind", List.of("" + random.nextInt(2)), "basket", some(2)));
    }
    return event;
  }

  Rank rank() {
    return new Rank(
        some(2),
        random.nextInt(3) == 0 ? some(6) : null,
        some(random.nextInt(3)).stream().map(item -> new Pin(item, 1 + random.nextInt(3))).toList(),
        random.nextInt(3) == 0 ? 1 + random.nextInt(3) : null,
        null,
        random.nextInt(3) == 0);
  }

  private String nearVisit() {
    return "id-" + (visit - random.nextInt(5));
  }

  private CatalogueEdit edit() {
    // Now and then so many come or go that the catalogue is numbered anew.
    List<String> many = IntStream.range(0, 300).mapToObj(i -> "new" + i).toList();
    int lot = random.nextInt(8);
    return new CatalogueEdit(
        (lot == 0 ? many : some(2))
            .stream()
                .map(
                    item ->
                        new CatalogueItem(
                            item,
                            random.nextBoolean() ? null : Map.of("tags", some(2), "map", some(1)),
                            lot == 1 ? "g" : null))
                .toList(),
        lot > 4 ? many : some(2));
  }

  private Configure configure() {
    Configure configure = new Configure();
    configure.setFractional(true);
    configure.setBatch(pick(List.of(1, 1, 3)));
    configure.setRounding(pick(List.of("swap", "pipage", "sticky")));
    configure.setOrder(random.nextInt(3) == 0 ? "best" : null);
    configure.setAwaitClicks(random.nextBoolean() ? 3 : null);
    configure.setAwaitConversions(random.nextBoolean() ? 2 : null);
    configure.setLag(random.nextBoolean() ? random.nextInt(5) : null);
    configure.setHoldout(
        random.nextInt(3) == 0 ? new Holdout(0.5, random.nextBoolean() ? some(4) : null) : null);
    configure.setStart(random.nextInt(4) == 0 ? some(2) : null);
    configure.setSize(random.nextBoolean() ? 1 + random.nextInt(4) : null);
    List<String> items = RandomRewards.ITEMS;
    switch (random.nextInt(6)) {
      case 0 -> configure.setItems(some(6));
      case 1 ->
          configure.setGroups(
              List.of(
                  new Group("g", 1, items.subList(0, 3), null),
                  new Group("h", 2, items.subList(3, 6), null)));
      case 2 ->
          configure.setGroups(
              List.of(
                  new Group("g", 1, items.subList(0, 2), null),
                  new Group("h", random.nextInt(3), null, "new")));
      case 3 ->
          configure.setForest(
              items.stream()
                  .map(
                      item ->
                          new ForestEdge(item, "n" + random.nextInt(4), "n" + random.nextInt(4)))
                  .toList());
      case 4 -> configure.setSlots(List.of(new Slot("s", some(3)), new Slot("t", some(3))));
      default -> configure.setMaxItems(random.nextBoolean() ? 8 : null);
    }
    // Half of the time the type stays, and with it what was learned.
    learner = random.nextBoolean() ? learner : pick(LEARNERS);
    LearnerSettings settings = new LearnerSettings();
    settings.setType(learner);
    if (random.nextBoolean()) {
      switch (learner) {
        case "oga", "oma", "ftrl", "fsf", "tabularGreedy", "liraoco" -> settings.setEta(scale());
        case "meta" -> settings.setEtas(List.of(scale(), 1.0));
        case "topN" -> settings.setDecay(Math.min(1, scale()));
        default -> {}
      }
    }
    switch (learner) {
      case "oma", "fsf" -> settings.setGamma(Math.min(1, scale()));
      case "tabularGreedy" -> settings.setColors(1 + random.nextInt(3));
      case "liraoco" -> {
        settings.setBarrier(random.nextBoolean());
        settings.setWindow(2);
      }
      default -> {}
    }
    configure.setLearner(settings);
    return configure;
  }

  private Reward reward() {
    Reward reward = new RandomRewards(random).sample(pick(RandomRewards.FAMILIES)).reward();
    if (random.nextInt(3) == 0) {
      reward = new Reward();
      reward.setLinear(
          Map.of(pick(RandomRewards.ITEMS), scale(), "new" + random.nextInt(20), scale()));
    }
    return reward;
  }

  private Outcome outcome() {
    List<String> shown = some(3);
    List<Double> probabilities =
        shown.stream().map(item -> pick(List.of(1e-30, 0.3, 0.5, 1.0))).toList();
    long round = 1L + random.nextInt(30);
    return shown.isEmpty() || random.nextBoolean()
        ? new Outcome(round, shown, probabilities, scale(), null)
        : new Outcome(round, shown, probabilities, null, Map.of(shown.get(0), scale()));
  }

  private List<String> some(int most) {
    return Stream.generate(() -> pick(RandomRewards.ITEMS))
        .limit(random.nextInt(most + 1))
        .distinct()
        .toList();
  }

  private double scale() {
    return SCALES[random.nextInt(SCALES.length)];
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
