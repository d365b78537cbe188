package dev.shortlist.evaluation.internal.log;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.internal.contest.Player;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.evaluation.internal.contest.TenantPlayer;
import dev.shortlist.schema.Availability;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Outcome;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.History.Earning;
import dev.shortlist.tenant.History.Visit;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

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
  private final Set<String> chosen = new HashSet<>();
  private final Set<String> introduced = new HashSet<>();
  private final Set<String> excluded = new HashSet<>();
  private final Map<Integer, int[]> matchesAwaitingClicks = new HashMap<>();

  /** Sees each visit before the learner does. */
  interface Observer {
    /**
     * Receives a visit's number, and the entries that the learner would have shown too.
     *
     * @param shelf its choice: a list where {@link #isByPlace}, and otherwise a set
     */
    void at(int visit, int[] matches, Collection<String> shelf);
  }

  LogReplay(String tenant, History history, TenantSettings settings, Contender contender, int run)
      throws RefusedException {
    this.history = history;
    // The tenant's own seed may have drawn the log, and weights need draws that are independent of
    // it.
    player = new TenantPlayer(tenant, history, settings, contender, -1 - run);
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
      int[] matches = matches(visit);
      observer.at(number, matches, isByPlace(visit) ? player.order() : chosen);
      introduce(visit.items());
      show(number, visit, matches);
      while (earning < earnings.size() && earnings.get(earning).visitsBefore() == number + 1) {
        click(earnings.get(earning++));
      }
    }
  }

  private int[] matches(Visit visit) {
    List<String> order = player.order();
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
      excluded.addAll(Objects.requireNonNullElse(change.getExclude(), List.of()));
      Objects.requireNonNullElse(change.getInclude(), List.<String>of()).forEach(excluded::remove);
    } else if (event.getConfigure() != null) {
      introduced.clear();
    } else if (event.getRemove() != null) {
      introduced.clear();
      excluded.clear();
    }
    play(event);
  }

  /** An open catalogue takes in the log's items as they appear, matched or not. */
  private void introduce(List<String> items) throws RefusedException {
    List<String> fresh = new ArrayList<>(items);
    fresh.removeIf(item -> !introduced.add(item) || excluded.contains(item));
    if (!fresh.isEmpty()) {
      Event event = new Event();
      event.setAvailability(new Availability(List.of(), fresh));
      play(event);
    }
  }

  private void show(int number, Visit visit, int[] matches) throws RefusedException {
    List<String> items = Arrays.stream(matches).mapToObj(visit.items()::get).toList();
    Event event = new Event();
    if (visit.isOutcome() && !visit.ordered()) {
      Map<String, Double> values = new LinkedHashMap<>();
      Arrays.stream(matches)
          .forEach(entry -> values.put(visit.items().get(entry), visit.values()[entry]));
      event.setOutcome(
          Outcome.newBuilder().setRound(player.round()).setItems(items).setValues(values).build());
    } else {
      List<Integer> positions =
          Arrays.stream(matches).mapToObj(entry -> visit.places()[entry] + 1).toList();
      event.setId(Integer.toString(number));
      event.setImpression(Impression.newBuilder().setItems(items).setPositions(positions).build());
      if (Arrays.stream(matches).anyMatch(entry -> visit.values()[entry] > 0)) {
        matchesAwaitingClicks.put(number, matches);
      }
    }
    play(event);
  }

  private void click(Earning earning) throws RefusedException {
    int[] matches = matchesAwaitingClicks.get(earning.visit());
    if (matches != null && Arrays.binarySearch(matches, earning.entry()) >= 0) {
      Visit visit = history.visits().get(earning.visit());
      Event event = new Event();
      event.setClick(
          new Click(
              Integer.toString(earning.visit()),
              visit.items().get(earning.entry()),
              visit.values()[earning.entry()]));
      play(event);
    }
  }

  private void play(Event event) throws RefusedException {
    Player.Move move = player.play(event);
    move.removed().forEach(chosen::remove);
    chosen.addAll(move.added());
  }
}
