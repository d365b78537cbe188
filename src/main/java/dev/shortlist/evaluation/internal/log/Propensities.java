package dev.shortlist.evaluation.internal.log;

import dev.shortlist.tenant.History.Visit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The chance that the log showed an item as it did: as logged, or else how often it did so. */
final class Propensities {
  private static final int ANYWHERE = -1;

  private final Map<Showing, Integer> showings = new HashMap<>();
  private final Map<Integer, Integer> occasions = new HashMap<>();
  private long missing;

  private record Showing(String item, int place) {}

  Propensities(List<Visit> visits) {
    for (Visit visit : visits) {
      if (visit.probabilities().length == 0) {
        count(visit);
      }
    }
  }

  /** Returns how many shown items have no logged chance. */
  long missing() {
    return missing;
  }

  double of(Visit visit, int entry) {
    if (visit.probabilities().length > 0) {
      return visit.probabilities()[entry];
    }
    Showing showing = showing(visit, entry);
    return (double) showings.getOrDefault(showing, 1) / occasions.getOrDefault(showing.place, 1);
  }

  private void count(Visit visit) {
    missing += visit.items().size();
    if (!LogReplay.isByPlace(visit)) {
      occasions.merge(ANYWHERE, 1, Integer::sum);
    }
    for (int entry = 0; entry < visit.items().size(); entry++) {
      Showing showing = showing(visit, entry);
      showings.merge(showing, 1, Integer::sum);
      if (showing.place != ANYWHERE) {
        occasions.merge(showing.place, 1, Integer::sum);
      }
    }
  }

  private static Showing showing(Visit visit, int entry) {
    return new Showing(
        visit.items().get(entry), LogReplay.isByPlace(visit) ? visit.places()[entry] : ANYWHERE);
  }
}
