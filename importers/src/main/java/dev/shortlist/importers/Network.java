package dev.shortlist.importers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.importers.text.Numbering;
import dev.shortlist.schema.Edge;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A directed graph, read from the rows of an edge list. */
final class Network {
  /** Some of the nodes, and the edges among them, in an order that the file's does not affect. */
  record Core(List<String> nodes, List<Edge> edges) {
    private static final int BYTES_AROUND_EDGE = "{'from':'','to':''},".length();

    /** The size of all the edges in an event. */
    long edgeBytes() {
      return edges.stream()
          .mapToLong(
              edge ->
                  BYTES_AROUND_EDGE + (long) (edge.getFrom() + edge.getTo()).getBytes(UTF_8).length)
          .sum();
    }
  }

  private final Numbering nodes = new Numbering();
  private final LongArrayList edges = new LongArrayList();

  void add(String from, String to) {
    int source = nodes.number(from);
    int target = nodes.number(to);
    if (source != target) {
      edges.add(pack(source, target));
    }
  }

  /** Nodes are numbered in the order they came. */
  String name(int node) {
    return nodes.name(node);
  }

  int size() {
    return nodes.size();
  }

  /** Keeps the nodes with the most edges out. An edge that was listed twice counts once. */
  Core core(int most) {
    long[] all = edges.elements();
    LongArrays.radixSort(all, 0, edges.size());
    int[] degree = new int[size()];
    for (int i = 0; i < edges.size(); i++) {
      if (i == 0 || all[i] != all[i - 1]) {
        degree[from(all[i])]++;
      }
    }
    int[] order = IntStream.range(0, size()).toArray();
    IntArrays.quickSort(
        order,
        (a, b) ->
            degree[a] == degree[b] ? nodes.compare(a, b) : Integer.compare(degree[b], degree[a]));
    int[] kept = Arrays.copyOf(order, Math.min(most, size()));
    IntArrays.quickSort(kept, nodes::compare);
    int[] place = new int[size()];
    Arrays.fill(place, -1);
    for (int i = 0; i < kept.length; i++) {
      place[kept[i]] = i;
    }
    BitSet linked = new BitSet();
    for (int i = 0; i < edges.size(); i++) {
      int source = place[from(all[i])];
      int target = place[(int) all[i]];
      if (source >= 0 && target >= 0) {
        linked.set(source * kept.length + target);
      }
    }
    List<String> names = IntStream.of(kept).mapToObj(nodes::name).toList();
    return new Core(
        names,
        linked.stream()
            .mapToObj(bit -> new Edge(names.get(bit / kept.length), names.get(bit % kept.length)))
            .toList());
  }

  private static long pack(int from, int to) {
    return ((long) from << Integer.SIZE) | to;
  }

  private static int from(long edge) {
    return (int) (edge >>> Integer.SIZE);
  }
}
