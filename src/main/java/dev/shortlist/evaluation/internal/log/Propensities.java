package dev.shortlist.evaluation.internal.log;

import dev.shortlist.tenant.History;
import dev.shortlist.tenant.History.Visit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The chance that the log showed an item as it did: as logged, or else how often it did so to such
 * visitors. Visitors are told apart only by the parts of their context that foretell what they were
 * shown, since in a crowd of one every showing would seem certain.
 */
final class Propensities {
  private static final int ANYWHERE = -1;
  // A part must make the log a thousand times as likely.
  private static final double CONVINCING = StrictMath.log(1000);
  // A new crowd is first taken to be like its parent, with the weight of so many visits.
  private static final double PRIOR_VISITS = 10;

  private final History history;
  private final List<Visit> visits;
  private final int[] unlogged;
  private Counts counts;

  /** An item at a place, shown to a crowd. With no item, it stands for any at that place. */
  private record Showing(int crowd, String item, int place) {}

  Propensities(History history) {
    this.history = history;
    visits = history.visits();
    unlogged =
        IntStream.range(0, visits.size())
            .filter(number -> visits.get(number).probabilities().length == 0)
            .toArray();
    counts = new Counts(new int[visits.size()]);
    Arrays.stream(unlogged).forEach(counts::add);
    Set<String> names = new TreeSet<>();
    Arrays.stream(unlogged).forEach(number -> names.addAll(contextOf(number).keySet()));
    for (String name : names) {
      splitIfTelling(name);
    }
  }

  /** Returns how many shown items have no logged chance. */
  long missing() {
    return Arrays.stream(unlogged).mapToLong(number -> visits.get(number).items().size()).sum();
  }

  double of(int number, int entry) {
    double[] logged = visits.get(number).probabilities();
    return logged.length > 0
        ? logged[entry]
        : (double) counts.showings(number, entry) / counts.occasions(number, entry);
  }

  /** Each visit is foretold from the earlier ones alone, so finer crowds gain nothing by chance. */
  private void splitIfTelling(String name) {
    Map<List<?>, Integer> crowds = new HashMap<>();
    Counts finer = new Counts(new int[visits.size()]);
    double gain = 0;
    for (int number : unlogged) {
      List<?> crowd =
          List.of(counts.crowdOf[number], contextOf(number).getOrDefault(name, List.of()));
      finer.crowdOf[number] = crowds.computeIfAbsent(crowd, unused -> crowds.size());
      for (int entry = 0; entry < visits.get(number).items().size(); entry++) {
        double coarse = of(number, entry);
        gain +=
            StrictMath.log(
                (finer.showings(number, entry) + PRIOR_VISITS * coarse)
                    / (finer.occasions(number, entry) + PRIOR_VISITS)
                    / coarse);
      }
      finer.add(number);
    }
    if (gain > CONVINCING) {
      counts = finer;
    }
  }

  private Map<String, List<String>> contextOf(int number) {
    return Objects.requireNonNullElse(history.contextOf(number), Map.of());
  }

  private final class Counts {
    final int[] crowdOf;
    private final Map<Showing, Integer> counted = new HashMap<>();

    Counts(int[] crowdOf) {
      this.crowdOf = crowdOf;
    }

    void add(int number) {
      Visit visit = visits.get(number);
      for (int entry = 0; entry < visit.items().size(); entry++) {
        counted.merge(showing(number, entry, visit.items().get(entry)), 1, Integer::sum);
        if (entry == 0 || LogReplay.isByPlace(visit)) {
          counted.merge(showing(number, entry, ""), 1, Integer::sum);
        }
      }
    }

    int showings(int number, int entry) {
      return counted.getOrDefault(showing(number, entry, visits.get(number).items().get(entry)), 0);
    }

    int occasions(int number, int entry) {
      return counted.getOrDefault(showing(number, entry, ""), 0);
    }

    private Showing showing(int number, int entry, String item) {
      Visit visit = visits.get(number);
      return new Showing(
          crowdOf[number], item, LogReplay.isByPlace(visit) ? visit.places()[entry] : ANYWHERE);
    }
  }
}
