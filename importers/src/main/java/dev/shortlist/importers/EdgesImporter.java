package dev.shortlist.importers;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Cascade;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Edge;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Samples independent cascades on a network: in each round, each edge is live by chance. */
@Command(name = "edges", description = "Seeds in a network, from an edge list (sampled cascades).")
public final class EdgesImporter extends Importer {
  /**
   * A cascade on n nodes expands to at most n(n + 1)/2 entries, and a reward may have 2,000,000.
   */
  private static final int MOST_NODES = 1_900;

  /** Leaves room for the nodes' list, and for a round with more live edges than the mean. */
  private static final double MOST_MEAN_BYTES = 0.7 * EventCodec.MAX_EVENT_BYTES;

  private static final String CURE = "lower --probability or --nodes";

  @Mixin private CommonOptions common;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Seeds to choose. Default: ${DEFAULT-VALUE}.")
  private int size = 10;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Cascades to sample. Default: ${DEFAULT-VALUE}.")
  private int rounds = 100;

  @Option(
      names = "--probability",
      paramLabel = "P",
      description = "The chance that an edge passes influence on. Default: ${DEFAULT-VALUE}.")
  private double probability = 0.1;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description =
          "Keep this many nodes, those with the most edges out; at most 1,900. Default: ${DEFAULT-VALUE}.")
  private int nodes = 1_000;

  @Option(names = "--undirected", description = "Each edge runs both ways.")
  private boolean undirected;

  @Option(names = "--directed", description = "Each edge runs one way, whatever the file declares.")
  private boolean directed;

  @Option(
      names = "--from-column",
      paramLabel = "COLUMN",
      description =
          "The node that influences: a name, or a number from 1. Default: found from the header, or 1.")
  private @Nullable String fromColumn;

  @Option(
      names = "--to-column",
      paramLabel = "COLUMN",
      description = "The node that is influenced. Default: found from the header, or 2.")
  private @Nullable String toColumn;

  @Override
  public void run(Sink sink) {
    Output.checkRange("--size", size, 1, MOST_NODES);
    Output.checkRange("--rounds", rounds, 1, Integer.MAX_VALUE);
    Output.checkRange("--nodes", nodes, 1, MOST_NODES);
    if (!(probability >= 0 && probability <= 1)) {
      throw new CommandException("--probability is " + probability + "; give a number from 0 to 1");
    } else if (directed && undirected) {
      throw new CommandException("--directed and --undirected contradict each other; give one");
    }
    EdgeList list = new EdgeList(fromColumn, toColumn);
    Lines.read(
        common.source(),
        sink,
        lines -> list.read(lines, (directed || undirected) ? undirected : null));
    Network network = list.network();
    if (network.size() == 0) {
      throw common.source().failure("no edge is left; check --from-column and --to-column");
    }
    Network.Core core = network.core(nodes);
    if (probability * core.edgeBytes() > MOST_MEAN_BYTES) {
      throw common.source().failure("its cascades would be too large for an event; " + CURE);
    }
    Output out =
        new Output(
            sink, common, "edges", Configure.newBuilder().setSize(size).setItems(core.nodes()));
    Coins coins = new Coins(common.seed).fork("cascades");
    for (int round = 0; round < rounds; round++) {
      Cascade cascade =
          Cascade.newBuilder()
              .setNodes(core.nodes())
              .setEdges(live(core.edges(), coins.fork(round)))
              .build();
      out.reward(Reward.newBuilder().setCascades(List.of(cascade)), CURE);
    }
    if (network.size() > nodes) {
      sink.note(
          String.format(
              Locale.ROOT,
              "left out nodes with the fewest edges, beyond --nodes: %,d",
              network.size() - nodes));
    }
    sink.note(
        String.format(
            Locale.ROOT,
            "read %,d edges; wrote %,d cascades on %,d nodes and %,d edges",
            list.edges(),
            rounds,
            core.nodes().size(),
            core.edges().size()));
  }

  private List<Edge> live(List<Edge> edges, Coins coins) {
    List<Edge> live = new ArrayList<>();
    for (Edge edge : edges) {
      if (coins.nextDouble() < probability) {
        live.add(edge);
      }
    }
    return live;
  }
}
