package dev.shortlist.tenant.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.random.Coins;
import dev.shortlist.tenant.internal.reading.Cohort;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Simulated shops, whose owner looks after every 25 visits. {@code -Dlift.runs=N} runs more. */
class HoldoutLiftTest {
  private static final int RUNS = Integer.getInteger("lift.runs", 150);
  private static final int VISITS = Integer.getInteger("lift.visits", 10_000);
  private static final int BETWEEN_LOOKS = 25;

  enum World {
    /** Each visit is a new visitor, of whom one in ten clicks. */
    STRANGERS,
    /** 2,000 visitors come again and again, each with a click rate of their own. */
    REGULARS,
    /** Of those, the most eager makes a tenth of all visits. */
    ADDICTS,
    /** One visit in fifty buys, at log-normal prices of which one in a hundred is 30 medians. */
    PURCHASES,
    /** Regulars, whose rates swing fivefold from night to day. */
    DAYS;

    int visitor(int visit, SplittableRandom luck) {
      return switch (this) {
        case STRANGERS, PURCHASES -> visit;
        case REGULARS, DAYS -> luck.nextInt(2_000);
        case ADDICTS -> (int) StrictMath.pow(2_000, luck.nextDouble());
      };
    }

    double earned(int visit, double eagerness, double factor, SplittableRandom luck) {
      double chance =
          switch (this) {
            case STRANGERS -> 0.1;
            case PURCHASES -> 0.02;
            case REGULARS, ADDICTS -> 0.6 * eagerness * eagerness * eagerness;
            case DAYS -> 0.5 * eagerness * (visit / 1_000 % 2 == 0 ? 0.2 : 1);
          };
      if (luck.nextDouble() >= factor * chance) {
        return 0;
      }
      return this == PURCHASES ? StrictMath.exp(1.5 * luck.nextGaussian()) : 1;
    }
  }

  @ParameterizedTest
  @EnumSource(World.class)
  void equalArmsAreCalledDifferentInAtMostOneRunOfTwenty(World world) {
    for (double share : new double[] {0.5, 0.1, 0.02}) {
      double called = shareOfRuns(world, share, 1, lift -> leavesOut(lift, 0));
      System.out.printf("%s, holding out %s: %.3f%n", world, share, called);
      assertThat(called).as("holding out %s", share).isLessThanOrEqualTo(0.05);
    }
  }

  @ParameterizedTest
  @EnumSource(World.class)
  void aTrueLiftStaysInTheInterval(World world) {
    assertThat(shareOfRuns(world, 0.2, 1.5, lift -> leavesOut(lift, 0.5)))
        .isLessThanOrEqualTo(0.05);
  }

  @Test
  void aTrueLiftIsFound() {
    assertThat(shareOfRuns(World.STRANGERS, 0.5, 1.5, lift -> leavesOut(lift, 0)))
        .isGreaterThan(0.95);
  }

  @Test
  void anOrdinaryTestWouldBeFooledByTheseWorlds() {
    assertThat(shareOfRuns(World.STRANGERS, 0.5, 1, HoldoutLiftTest::failsAZTest))
        .isGreaterThan(0.25);
    assertThat(shareOfRuns(World.ADDICTS, 0.5, 1, HoldoutLiftTest::failsAZTest)).isGreaterThan(0.7);
  }

  private static boolean leavesOut(HoldoutLift lift, double truth) {
    List<Double> interval = lift.interval();
    return interval != null && (truth < interval.get(0) || truth > interval.get(1));
  }

  private static boolean failsAZTest(HoldoutLift lift) {
    HoldoutLift.Arm a = lift.shortlist();
    HoldoutLift.Arm b = lift.holdout();
    double both = (a.earned() + b.earned()) / (a.visits() + b.visits());
    return Math.abs(a.earned() / a.visits() - b.earned() / b.visits())
        > 1.96 * Math.sqrt(both * (1 - both) * (1.0 / a.visits() + 1.0 / b.visits()));
  }

  /** Returns the share of runs in which any look makes the owner stop. */
  private static double shareOfRuns(
      World world, double share, double factor, Predicate<HoldoutLift> stops) {
    return IntStream.range(0, RUNS).filter(run -> run(world, share, factor, stops, run)).count()
        / (double) RUNS;
  }

  private static boolean run(
      World world, double share, double factor, Predicate<HoldoutLift> stops, int seed) {
    var luck = new SplittableRandom(seed);
    Coins people = new Coins(seed);
    Ledger ledger = new Ledger();
    ledger.compareAfresh(true, 1);
    ledger.history.reach(1);
    Comparison comparison = ledger.comparison();
    for (int visit = 1; visit <= VISITS; visit++) {
      Coins visitor = people.fork(world.visitor(visit, luck));
      var cohort = new Cohort(visitor.nextDouble() < share, (int) visitor.nextLong());
      comparison.shown(0, cohort);
      comparison.clicked(
          0, 0, world.earned(visit, visitor.nextDouble(), cohort.isHeldOut() ? 1 : factor, luck));
      if (visit % BETWEEN_LOOKS == 0 && stops.test(comparison.lift())) {
        return true;
      }
    }
    return false;
  }
}
