package dev.shortlist.cli.scenario;

import dev.shortlist.common.LineOutput;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the subcommands of {@code generate} share: the common options, and the printing. */
abstract class ScenarioCommand implements Callable<Integer> {
  @Option(names = "--rounds", paramLabel = "N", description = "Rewards for each tenant.")
  private long rounds;

  @Option(names = "--items", paramLabel = "N", description = "Items to choose from.")
  private int items;

  @Option(names = "--size", paramLabel = "N", description = "Items to choose.")
  private int size;

  @Option(names = "--open", description = "Leave the catalogue out of the configuration.")
  private boolean open;

  @Option(names = "--closed", description = "List the catalogue in the configuration.")
  private boolean closed;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same events.")
  private long seed;

  @Option(
      names = "--tenant",
      paramLabel = "NAME",
      showDefaultValue = Visibility.NEVER,
      description = "The tenant. Left out: the scenario's name.")
  private @Nullable String tenant;

  @Option(
      names = "--tenants",
      paramLabel = "N",
      description = "Interleave this many tenants, NAME-1 to NAME-N, each with rewards of its own.")
  private int tenants = 1;

  @Spec private CommandSpec spec;

  private final boolean openByDefault;

  ScenarioCommand(long rounds, Dimensions defaults) {
    this.rounds = rounds;
    this.items = defaults.items();
    this.size = defaults.size();
    this.openByDefault = defaults.open();
  }

  /** Throws {@link IllegalArgumentException}, naming the option, for a value out of range. */
  abstract Scenario scenario(Dimensions dimensions, long rounds);

  @Override
  public final Integer call() {
    Script script = script();
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    script.forEachLine(out::println);
    out.flush();
    return ExitCode.OK;
  }

  private Script script() {
    if (open && closed) {
      throw new ParameterException(
          spec.commandLine(), "--open and --closed contradict each other; give one");
    }
    try {
      Scenario scenario =
          scenario(new Dimensions(items, size, open || (openByDefault && !closed)), rounds);
      return new Script(scenario, rounds, seed, tenant == null ? spec.name() : tenant, tenants);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
