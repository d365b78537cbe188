package dev.shortlist.cli.scenario;

import dev.shortlist.schema.Cascade;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Edge;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.generate.NamedGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;

/**
 * Independent cascades on Zachary's karate club. JGraphT's vertex numbers are not the published
 * ones and tell a reader nothing, so members are numbered from 1 by falling number of friends.
 */
public final class KarateClub implements Scenario {
  private static final int SIZE = 4;
  private static final double PASS_ON = 0.1;

  private final Graph<String, DefaultEdge> club =
      new SimpleGraph<>(
          SupplierUtil.createStringSupplier(), SupplierUtil.createDefaultEdgeSupplier(), false);
  private final Map<String, String> numbers = new LinkedHashMap<>();

  public KarateClub() {
    new NamedGraphGenerator<String, DefaultEdge>().generateZacharyKarateClubGraph(club);
    club.vertexSet().stream()
        .sorted(Comparator.comparingInt(club::degreeOf).reversed())
        .forEachOrdered(member -> numbers.put(member, String.valueOf(numbers.size() + 1)));
  }

  /** What is chosen and what it earns, in a few short lines. */
  public String description() {
    return """
        Seeds for a campaign: tell %d of the %d members of Zachary's karate club.
        Each round, news passes from friend to friend with a chance of %d%%.
        The reward is the number of members who hear it. Member 1 has the most friends."""
        .formatted(SIZE, club.vertexSet().size(), Math.round(100 * PASS_ON));
  }

  @Override
  public Configure configure() {
    return Configure.newBuilder().setSize(SIZE).setItems(members()).build();
  }

  @Override
  public Stream<Reward> rewards(long seed) {
    var random = new Random(seed);
    return Stream.generate(() -> cascade(random));
  }

  private Reward cascade(Random random) {
    var live = new ArrayList<Edge>();
    for (DefaultEdge friendship : club.edgeSet()) {
      String one = numbers.get(club.getEdgeSource(friendship));
      String other = numbers.get(club.getEdgeTarget(friendship));
      for (Edge direction : List.of(new Edge(one, other), new Edge(other, one))) {
        if (random.nextDouble() < PASS_ON) {
          live.add(direction);
        }
      }
    }
    Cascade cascade = Cascade.newBuilder().setEdges(live).setNodes(members()).build();
    return Reward.newBuilder().setCascades(List.of(cascade)).build();
  }

  private List<String> members() {
    return List.copyOf(numbers.values());
  }
}
