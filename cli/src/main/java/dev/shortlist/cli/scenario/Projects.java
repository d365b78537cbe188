package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Overlap;
import dev.shortlist.schema.Reward;
import dev.shortlist.schema.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Team formation: each round one of a few projects comes up, with its own strengths and overlaps,
 * drawn from the distributions in the paper's appendix H.I.
 */
public record Projects(Dimensions dimensions, int projects) implements Scenario {
  /** An event lists every pair. */
  private static final int MOST_PEOPLE = 400;

  /** Throws {@link IllegalArgumentException} for a parameter out of range. */
  public Projects {
    Range.check("--items", dimensions.items(), 1, MOST_PEOPLE);
    Range.check("--projects", projects, 1, 1_000_000);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    Coins world = new Coins(seed).fork("projects");
    return Rounds.of(
        new Coins(seed).fork("order"),
        (round, coins) -> project(world.fork(coins.nextInt(projects))));
  }

  private Reward project(Coins coins) {
    int people = dimensions.items();
    double[] strength = new double[people];
    double[][] loss = new double[people][people];
    Map<String, Double> strengths = new LinkedHashMap<>();
    for (int i = 0; i < people; i++) {
      strength[i] = Rounds.thousandths(Math.max(0, Math.min(100, 60 + 20 * coins.nextGaussian())));
      strengths.put(Dimensions.id(i), strength[i]);
      for (int j = 0; j < i; j++) {
        loss[i][j] = Math.max(0, 20 + 10 * coins.nextGaussian());
        loss[j][i] = loss[i][j];
      }
    }
    // The reward is monotone only while nobody's losses exceed their strength.
    double[] shrink = new double[people];
    Arrays.setAll(
        shrink, i -> strength[i] / Math.max(strength[i], Arrays.stream(loss[i]).sum() + 1));
    List<Overlap> overlaps = new ArrayList<>();
    for (int i = 0; i < people; i++) {
      for (int j = i + 1; j < people; j++) {
        double shrunk = Rounds.thousandths(loss[i][j] * Math.min(shrink[i], shrink[j]));
        if (shrunk > 0) {
          overlaps.add(new Overlap(List.of(Dimensions.id(i), Dimensions.id(j)), shrunk));
        }
      }
    }
    return Reward.newBuilder().setTeams(List.of(new Team(strengths, overlaps))).build();
  }
}
