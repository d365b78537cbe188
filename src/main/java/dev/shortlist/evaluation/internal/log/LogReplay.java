package dev.shortlist.evaluation.internal.log;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.evaluation.internal.contest.Player;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.evaluation.internal.contest.TenantPlayer;
import dev.shortlist.evaluation.internal.contest.Transit;
import dev.shortlist.evaluation.internal.contest.VisitorPlayer;
import dev.shortlist.schema.Availability;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Outcome;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.History.Earning;
import dev.shortlist.tenant.History.Visit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a learner over a log of visits, in which it hears only of the shown items that it
 * would have shown too. This is the replay method of Li, Chu, Langford and Wang, "Unbiased Offline
 * Evaluation of Contextual-bandit-based News Article Recommendation Algorithms" (2011), item by
 * item.
 *
 * <p>A visit with no match is still a round. Otherwise a learner would keep a choice that the log
 * never shows for ever.
 */
final class LogReplay {
  private final History history;
  private final TenantPlayer player;
  private final Transit<Shelf> transit;
  // Null where all visitors see one shelf, and the learner hears of no context.
  private final @Nullable VisitorPlayer ranker;
  // What has reached the visitors.
  private final Set<String> chosen = new HashSet<>();
  private List<String> order = List.of();
  private long round = 1;
  private final Set<String> introduced = new HashSet<>();
  // The excluded and the dropped items, which the log may still show.
  private final Set<String> keptOut = new HashSet<>();
  private final BitSet clicked = new BitSet();
  private final Map<Integer, int[]> matchesAwaitingClicks = new HashMap<>();

  private record Shelf(Player.Move move, List<String> order, long round) {}

  /** Sees each visit before the learner does. */
  interface Observer {
    /**
     * Receives a visit's number, and the entries that the learner would have shown too.
     *
     * @param shelf its choice: a list where {@link #isByPlace}, and otherwise a set
     */
    void at(int visit, int[] matches, Collection<String> shelf);
  }

  LogReplay(
      String tenant,
      History history,
      EvaluationPlan plan,
      Contender contender,
      int run,
      boolean ranks)
      throws RefusedException {
    this.history = history;
    history.earnings().forEach(earning -> clicked.set(earning.visit()));
    // The tenant's own seed may have drawn the log, and weights need draws that are independent of
    // it.
    player = new TenantPlayer(tenant, history, plan.settings(), contender, -1 - run, plan.lag());
    transit = new Transit<>(plan.settings().defaultConfigure(), plan.lag());
    ranker = ranks ? new VisitorPlayer(player, plan) : null;
  }

  /** An outcome's probabilities are those of being in the set, so its places cannot be matched. */
  static boolean isByPlace(Visit visit) {
    return visit.ordered() && !visit.isOutcome();
  }

  void run(Observer observer) throws RefusedException {
    List<Event> events = history.events();
    List<Visit> visits = history.visits();
    List<Earning> earnings = history.earnings();
    for (int number = 0, event = 0, earning = 0; number < visits.size(); number++) {
      Visit visit = visits.get(number);
      while (event < visit.eventsBefore()) {
        pass(events.get(event++));
      }
      Event shown = new Event();
      if (ranker != null) {
        shown.setContext(history.contextOf(number));
        order = ranker.shelf(shown.getContext());
        chosen.clear();
        chosen.addAll(order);
        round = player.round();
      }
      int[] matches = matches(visit);
      observer.at(number, matches, isByPlace(visit) ? order : chosen);
      introduce(visit.items());
      show(shown, number, visit, matches);
      while (earning < earnings.size() && earnings.get(earning).visitsBefore() == number + 1) {
        tell(earnings.get(earning), earning);
        earning++;
      }
    }
  }

  private int[] matches(Visit visit) {
    int[] places = visit.places();
    return IntStream.range(0, places.length)
        .filter(
            entry ->
                isByPlace(visit)
                    ? places[entry] < order.size()
                        && order.get(places[entry]).equals(visit.items().get(entry))
                    : chosen.contains(visit.items().get(entry)))
        .toArray();
  }

  private void pass(Event event) throws RefusedException {
    Availability change = event.getAvailability();
    if (change != null) {
      keptOut.addAll(Objects.requireNonNullElse(change.getExclude(), List.of()));
      Objects.requireNonNullElse(change.getInclude(), List.<String>of()).forEach(keptOut::remove);
    } else if (event.getCatalogue() != null) {
      keptOut.addAll(Objects.requireNonNullElse(event.getCatalogue().getDrop(), List.of()));
    } else if (event.getConfigure() != null) {
      introduced.clear();
    } else if (event.getRemove() != null) {
      introduced.clear();
      keptOut.clear();
    }
    play(event);
  }

  /** An open catalogue takes in the log's items as they appear, matched or not. */
  private void introduce(List<String> items) throws RefusedException {
    List<String> fresh = new ArrayList<>(items);
    fresh.removeIf(item -> !introduced.add(item) || keptOut.contains(item));
    if (!fresh.isEmpty()) {
      Event event = new Event();
      event.setAvailability(new Availability(List.of(), fresh));
      play(event);
    }
  }

  private void show(Event event, int number, Visit visit, int[] matches) throws RefusedException {
    List<String> items = Arrays.stream(matches).mapToObj(visit.items()::get).toList();
    if (visit.isOutcome() && !visit.ordered()) {
      Map<String, Double> values = new LinkedHashMap<>();
      Arrays.stream(matches)
          .forEach(entry -> values.put(visit.items().get(entry), visit.values()[entry]));
      event.setOutcome(
          Outcome.newBuilder().setRound(round).setItems(items).setValues(values).build());
    } else {
      List<Integer> positions =
          Arrays.stream(matches).mapToObj(entry -> visit.places()[entry] + 1).toList();
      event.setId(Integer.toString(number));
      event.setImpression(Impression.newBuilder().setItems(items).setPositions(positions).build());
      if (matches.length > 0 && clicked.get(number)) {
        matchesAwaitingClicks.put(number, matches);
      }
    }
    play(event);
  }

  /** A visit's values hold its later conversions too, so the learner hears each earning's own. */
  private void tell(Earning earning, int number) throws RefusedException {
    int[] matches = matchesAwaitingClicks.get(earning.visit());
    if (matches != null && Arrays.binarySearch(matches, earning.entry()) >= 0) {
      String impression = Integer.toString(earning.visit());
      String item = history.visits().get(earning.visit()).items().get(earning.entry());
      Event event = new Event();
      if (earning.isConversion()) {
        event.setId("conversion " + number);
        event.setConversion(new Conversion(impression, item, earning.value()));
      } else {
        event.setClick(new Click(impression, item, earning.value()));
      }
      play(event);
    }
  }

  private void play(Event event) throws RefusedException {
    if (ranker != null) {
      ranker.play(event);
      return;
    }
    Player.Move move = player.play(event);
    transit.send(
        event, player.round(), new Shelf(move, player.order(), player.round()), this::arrive);
  }

  private void arrive(Shelf shelf) {
    shelf.move().removed().forEach(chosen::remove);
    chosen.addAll(shelf.move().added());
    order = shelf.order();
    round = shelf.round();
  }
}
