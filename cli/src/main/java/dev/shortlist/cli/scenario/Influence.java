package dev.shortlist.cli.scenario;

import dev.shortlist.random.Coins;
import dev.shortlist.schema.Cascade;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Edge;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.generate.BarabasiAlbertGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;

/**
 * One cascade a round on a network grown by preferential attachment. Both models are drawn in their
 * live-edge form (Kempe, Kleinberg and Tardos, 2003).
 *
 * @param probability what it stands for depends on the model
 */
public record Influence(Dimensions dimensions, Model model, double probability)
    implements Scenario {
  /** In the worst case each node reaches every other, and the event must still be accepted. */
  private static final int MOST_NODES = 1_000;

  private static final int LINKS_PER_NEWCOMER = 3;

  /** How influence spreads. */
  public enum Model {
    /** Independent cascade: each edge is live with the probability. */
    IC,
    /** Linear threshold: a node's neighbours have equal weights that add up to the probability. */
    LT
  }

  /** Throws {@link IllegalArgumentException} for a parameter out of range. */
  public Influence {
    Range.check("--items", dimensions.items(), LINKS_PER_NEWCOMER + 1, MOST_NODES);
    Range.check("--probability", probability, 0, 1);
  }

  @Override
  public Configure configure() {
    return dimensions.configure();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    Graph<Integer, DefaultEdge> network =
        new SimpleGraph<>(
            SupplierUtil.createIntegerSupplier(), SupplierUtil.createDefaultEdgeSupplier(), false);
    new BarabasiAlbertGraphGenerator<Integer, DefaultEdge>(
            LINKS_PER_NEWCOMER, LINKS_PER_NEWCOMER, dimensions.items(), seed)
        .generateGraph(network);
    List<List<Integer>> neighbours =
        IntStream.range(0, dimensions.items())
            .mapToObj(node -> Graphs.neighborListOf(network, node).stream().sorted().toList())
            .toList();
    return Rounds.of(new Coins(seed), (round, coins) -> cascade(neighbours, coins));
  }

  private Reward cascade(List<List<Integer>> neighbours, Coins coins) {
    List<Edge> live = new ArrayList<>();
    for (int node = 0; node < neighbours.size(); node++) {
      List<Integer> around = neighbours.get(node);
      List<Integer> candidates =
          model == Model.IC ? around : List.of(around.get(coins.nextInt(around.size())));
      for (int from : candidates) {
        if (coins.nextDouble() < probability) {
          live.add(new Edge(Dimensions.id(from), Dimensions.id(node)));
        }
      }
    }
    Cascade cascade = Cascade.newBuilder().setEdges(live).setNodes(dimensions.ids()).build();
    return Reward.newBuilder().setCascades(List.of(cascade)).build();
  }
}
