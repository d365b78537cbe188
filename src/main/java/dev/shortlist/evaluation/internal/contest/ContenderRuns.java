package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.evaluation.internal.contest.Player.RefusedException;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Measures the runs of one contender over a history. */
final class ContenderRuns {
  private final History history;
  private final Buckets buckets;
  private final @Nullable SingleRequests requests;
  private final Players players;

  /** Starts a contender's run of this number. */
  interface Players {
    Player start(int run) throws RefusedException;
  }

  /** Sums over runs. */
  private final class Counts {
    final double[] changes = new double[buckets.count()];
    final @Nullable TrafficCount traffic = requests == null ? null : new TrafficCount(requests);
  }

  ContenderRuns(History history, @Nullable SingleRequests requests, Players players) {
    this.history = history;
    this.buckets = new Buckets(history);
    this.requests = requests;
    this.players = players;
  }

  /** Reports on so many seeds from so many runs: one stands for all where nothing is drawn. */
  LearnerReport report(String label, int seeds, int runs, Optimum optimum, DoubleConsumer progress)
      throws RefusedException {
    int count = buckets.count();
    Counts counts = new Counts();
    double[] means = new double[count];
    double[] squares = new double[count];
    Stays stays = new Stays(history, buckets);
    for (int run = 0; run < runs; run++) {
      int before = run;
      double[] totals =
          run(
              run,
              counts,
              run == 0 ? stays : null,
              done -> progress.accept((before + done) / runs));
      // Welford's update.
      for (int b = 0; b < count; b++) {
        double off = totals[b] - means[b];
        means[b] += off / (run + 1);
        squares[b] += off * (totals[b] - means[b]);
      }
    }
    List<Double> spread = buckets.curve(b -> Math.sqrt(squares[b] / Math.max(1, runs - 1)));
    double rounds = history.rounds();
    double mean = means[count - 1] / rounds;
    return new LearnerReport(
        label,
        seeds,
        mean,
        spread.get(count - 1) / rounds,
        optimum.value() == 0 ? 1 : mean / optimum.value(),
        optimum.value() - mean,
        Arrays.stream(counts.changes).sum() / runs / rounds,
        buckets.curve(b -> means[b]),
        spread,
        buckets.curve(b -> counts.changes[b] / runs / (buckets.end(b) - buckets.end(b - 1))),
        stays.mostChosen(),
        stays.itemsEverChosen(),
        counts.traffic == null ? null : counts.traffic.traffic());
  }

  /** Returns the reward in all by each bucket's end, and adds to the counts. */
  private double[] run(int run, Counts counts, @Nullable Stays stays, DoubleConsumer progress)
      throws RefusedException {
    Player player = players.start(run);
    double[] earned = new double[buckets.count()];
    int rewards = 0;
    if (counts.traffic != null) {
      counts.traffic.beginRun();
    }
    for (Event event : history.events()) {
      Player.Move move = player.play(event);
      if (event.getReward() != null) {
        earned[buckets.of(rewards++)] += move.earned();
        progress.accept((double) rewards / history.rewards());
      }
      if (rewards > 0 && event.getRemove() == null) {
        counts.changes[buckets.of(rewards - 1)] += move.removed().size();
      }
      if (counts.traffic != null) {
        counts.traffic.add(event, move, rewards);
      }
      if (stays != null) {
        stays.add(move, rewards);
      }
    }
    if (stays != null) {
      stays.finish(rewards);
    }
    return Buckets.cumulative(earned);
  }
}
