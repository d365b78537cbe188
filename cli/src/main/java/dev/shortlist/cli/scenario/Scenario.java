package dev.shortlist.cli.scenario;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.stream.Stream;

/** A simulated use of Shortlist: what may be chosen, and the rewards that then arrive. */
public interface Scenario {
  /** A fresh configuration with the catalogue and the constraint, but no learner. */
  Configure configure();

  /** An endless stream of rewards, one for each round. The same seed gives the same stream. */
  Stream<Reward> rewards(long seed);

  /** A forecast of each of those rewards, or nothing where the scenario makes none. */
  default Stream<Reward> predictions(long seed) {
    return Stream.empty();
  }
}
