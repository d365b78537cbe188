package dev.shortlist.cli.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.cli.scenario.Range;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Outcome;
import dev.shortlist.schema.Rank;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shows a learner's shelf to visitors, and tells it what they did. The learner hears of them only
 * after their batch, as where logs are shipped now and then.
 *
 * @param ranks whether each visitor gets the ranking for their context, or a whole batch one shelf
 */
public record ClosedLoop(long visits, int batch, Feedback feedback, boolean ranks) {
  /** The events that tell of a visit. */
  public enum Feedback {
    IMPRESSION,
    OUTCOME
  }

  /**
   * The clicks that a learner got, those that its shelves could expect, and those that the best
   * shelf could.
   */
  public record Score(long clicks, double expected, double best) {
    public double share() {
      return expected / best;
    }
  }

  /** Throws {@link IllegalArgumentException} for a count out of range. */
  public ClosedLoop {
    Range.check("--visits", (double) visits, 1, 1e12);
    Range.check("--batch", batch, 1, 1e6);
  }

  /** Creates a loop with one shelf for all. */
  public ClosedLoop(long visits, int batch, Feedback feedback) {
    this(visits, batch, feedback, false);
  }

  /** Returns the same loop with a shelf for each visitor. */
  ClosedLoop ranking() {
    return new ClosedLoop(visits, batch, feedback, true);
  }

  /** Runs a learner, and hands over each of its events as JSON. */
  public void print(
      Visitors visitors, @Nullable LearnerSettings learner, long seed, Consumer<String> lines) {
    EventCodec codec = new EventCodec();
    run(
        visitors,
        learner,
        seed,
        event -> lines.accept(new String(codec.encode(event, Format.JSON), UTF_8)));
  }

  /** Runs a learner, and keeps only its score. */
  public Score run(Visitors visitors, @Nullable LearnerSettings learner, long seed) {
    return run(visitors, learner, seed, event -> {});
  }

  /**
   * Runs a new tenant, and hands each of its events to the log. Throws {@link
   * IllegalArgumentException} if one is refused.
   */
  public Score run(
      Visitors visitors, @Nullable LearnerSettings learner, long seed, Consumer<Event> log) {
    Tenant tenant = new Tenant("trial", TenantSettings.standard());
    Configure configure = visitors.configure();
    configure.setLearner(learner);
    configure.setSeed(seed);
    Decision shown =
        apply(tenant, List.of(Event.newBuilder().setConfigure(configure).build()), log);
    Coins coins = new Coins(seed).fork("visits");
    long clicks = 0;
    double expected = 0;
    double best = 0;
    for (long first = 0; first < visits; first += batch) {
      List<Event> events = new ArrayList<>();
      List<String> bestShelf = visitors.best(first);
      for (long visit = first; visit < Math.min(visits, first + batch); visit++) {
        Visitors.Visitor visitor = visitors.draw(first, coins.fork(visit));
        Impression shelf = ranks ? peek(tenant, visitor) : common(shown);
        List<String> clicked = visitor.clicks().apply(shelf.getItems());
        clicks += clicked.size();
        expected += ranks ? visitor.expected().applyAsDouble(shelf.getItems()) : 0;
        Event event = new Event();
        event.setContext(visitor.context());
        events.add(event);
        if (feedback == Feedback.OUTCOME) {
          Map<String, Double> values = new LinkedHashMap<>();
          clicked.forEach(item -> values.put(item, 1.0));
          event.setOutcome(
              new Outcome(
                  shown.getRound(),
                  shelf.getItems(),
                  ranks ? List.of() : shown.getProbabilities(),
                  null,
                  values));
        } else {
          event.setId("visit-" + (visit + 1));
          event.setImpression(shelf);
          clicked.forEach(item -> events.add(click(event.getId(), item)));
        }
      }
      expected +=
          ranks ? 0 : Math.min(batch, visits - first) * visitors.expected(first, shown.getItems());
      best += Math.min(batch, visits - first) * visitors.expected(first, bestShelf);
      shown = apply(tenant, events, log);
    }
    return new Score(clicks, expected, best);
  }

  /** Returns a click that is worth 1. */
  public static Event click(String impression, String item) {
    Event event = new Event();
    event.setClick(new Click(impression, item, 1.0));
    return event;
  }

  private static Impression common(Decision shown) {
    return new Impression(
        shown.getItems(),
        null,
        Objects.requireNonNullElse(shown.getPlaceProbabilities(), shown.getProbabilities()));
  }

  /** A rank that is no peek would tell the learner of the visit before its batch has ended. */
  private static Impression peek(Tenant tenant, Visitors.Visitor visitor) {
    Event event = new Event();
    event.setContext(visitor.context());
    event.setRank(new Rank());
    event.getRank().setPeek(true);
    Ranking ranking = apply(tenant, List.of(event), unlogged -> {}).getRanking();
    List<Integer> positions = IntStream.rangeClosed(1, ranking.getItems().size()).boxed().toList();
    return new Impression(ranking.getItems(), positions, ranking.getProbabilities());
  }

  private static Decision apply(Tenant tenant, List<Event> events, Consumer<Event> log) {
    Decision last = null;
    for (Event event : events) {
      event.setTenant("trial");
      log.accept(event);
      Result result = tenant.apply(event);
      if (result instanceof Result.Rejected rejected) {
        throw new IllegalArgumentException(rejected.message());
      }
      last = ((Result.Accepted) result).decision();
    }
    return Objects.requireNonNull(last);
  }
}
