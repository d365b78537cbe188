package dev.shortlist.cli.scenario;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the events of a seeded scenario. Each subcommand holds one scenario's own options. */
@Command(
    name = "generate",
    description = {
      "Prints the events of a simulated scenario.",
      "They go to standard output as JSON Lines, a configure first, to pipe into evaluate, replay or send."
    },
    synopsisSubcommandLabel = "SCENARIO",
    commandListHeading = "Scenarios:%n",
    subcommands = {
      GenerateCommand.OfTastes.class,
      GenerateCommand.OfInfluence.class,
      GenerateCommand.OfTeams.class,
      GenerateCommand.OfRequests.class,
      GenerateCommand.OfCacheNetwork.class,
      GenerateCommand.OfSimilarity.class,
      GenerateCommand.OfCoverage.class,
    })
public final class GenerateCommand {
  private static final String EXPONENT = "Zipf's exponent; 0 makes all items equally popular.";

  private GenerateCommand() {}

  @Command(
      name = "tastes",
      showDefaultValues = true,
      description = "A shelf for users of overlapping tastes that shift (bestOf; open catalogue).")
  static final class OfTastes extends ScenarioCommand {
    @Option(names = "--tastes", paramLabel = "N", description = "Tastes, of unequal popularity.")
    private int tastes = 12;

    @Option(
        names = "--shifts",
        paramLabel = "N",
        description =
            "How often all tastes change, at even intervals; 0 for never. Default: 2, or as many as --rounds allows.")
    private @Nullable Integer shifts;

    OfTastes() {
      super(3_000, new Dimensions(200, 8, true));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      int count = shifts == null ? (int) Math.min(2, rounds - 1) : shifts;
      return new Tastes(dimensions, new Phases(rounds, count), tastes);
    }
  }

  @Command(
      name = "influence",
      showDefaultValues = true,
      description = "Seeds in a social network (cascades; closed catalogue).")
  static final class OfInfluence extends ScenarioCommand {
    @Option(
        names = "--model",
        paramLabel = "MODEL",
        description = "ic (independent cascade) or lt (linear threshold).")
    private Influence.Model model = Influence.Model.IC;

    @Option(
        names = "--probability",
        paramLabel = "P",
        description =
            "ic: the chance that an edge passes influence on (0.1). lt: the summed weight of a node's neighbours (0.7).")
    private @Nullable Double probability;

    OfInfluence() {
      super(300, new Dimensions(100, 5, false));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      double usual = model == Influence.Model.IC ? 0.1 : 0.7;
      return new Influence(dimensions, model, probability == null ? usual : probability);
    }
  }

  @Command(
      name = "teams",
      showDefaultValues = true,
      description = "A team for recurring projects (teams; closed catalogue).")
  static final class OfTeams extends ScenarioCommand {
    @Option(
        names = "--projects",
        paramLabel = "N",
        description = "Projects, of which each round draws one.")
    private int projects = 5;

    OfTeams() {
      super(100, new Dimensions(30, 4, false));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      return new Projects(dimensions, projects);
    }
  }

  @Command(
      name = "requests",
      showDefaultValues = true,
      description = "One cache under Zipf requests (linear; open catalogue).")
  static final class OfRequests extends ScenarioCommand {
    @Option(names = "--exponent", paramLabel = "S", description = EXPONENT)
    private double exponent = 0.9;

    @Option(
        names = "--shifts",
        paramLabel = "N",
        description = "How often popularity is dealt anew, at even intervals.")
    private int shifts;

    OfRequests() {
      super(10_000, new Dimensions(1_000, 50, true));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      return new Requests(dimensions, new Phases(rounds, shifts), exponent);
    }
  }

  @Command(
      name = "cache-network",
      showDefaultValues = true,
      description = "A tree of caches that hold --size items each (paths; closed catalogue).")
  static final class OfCacheNetwork extends ScenarioCommand {
    @Option(
        names = "--edges",
        paramLabel = "N",
        description = "Edge caches. Two share a regional cache, and all share the core.")
    private int edges = 4;

    @Option(names = "--exponent", paramLabel = "S", description = EXPONENT)
    private double exponent = 0.9;

    OfCacheNetwork() {
      super(2_000, new Dimensions(50, 3, false));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      return new CacheNetwork(dimensions, edges, exponent);
    }
  }

  @Command(
      name = "similarity",
      showDefaultValues = true,
      description = "A cache that may answer with a similar item (similar; closed catalogue).")
  static final class OfSimilarity extends ScenarioCommand {
    @Option(names = "--answers", paramLabel = "K", description = "Answers that each query takes.")
    private int answers = 2;

    @Option(names = "--exponent", paramLabel = "S", description = EXPONENT)
    private double exponent = 0.9;

    OfSimilarity() {
      super(1_000, new Dimensions(100, 10, false));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      return new NearQueries(dimensions, answers, exponent);
    }
  }

  @Command(
      name = "coverage",
      showDefaultValues = true,
      description =
          "The paper's synthetic coverage, with two objectives (terms; closed catalogue).")
  static final class OfCoverage extends ScenarioCommand {
    @Option(
        names = "--form",
        paramLabel = "FORM",
        description = "stationary (their mean), shifting (the second from halfway) or alternating.")
    private Coverage.Form form = Coverage.Form.STATIONARY;

    @Option(names = "--predictions", description = "Put a prediction before each reward.")
    private boolean predictions;

    @Option(
        names = "--noise",
        paramLabel = "SD",
        description =
            "Predict with a Gaussian error of this deviation for each item. A good item is worth about 100.")
    private @Nullable Double noise;

    OfCoverage() {
      super(50, new Dimensions(20, 5, false));
    }

    @Override
    Scenario scenario(Dimensions dimensions, long rounds) {
      return new Coverage(
          dimensions, form, rounds, noise == null && predictions ? Double.valueOf(0) : noise);
    }
  }
}
