package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Edge;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class EdgesImporterTest {
  private static final String CERTAIN = "--probability 1 --rounds 1";

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# A graph, directed\n# FromNodeId\tToNodeId\n1\t2\n# more\n2\t3\n",
        "% weights\n2  3 0.5\n1 2 1\n1 2 1\n3 3 1\n",
        "Nodes,,Values\nfrom,to,weight\n1.0,2.0,1\n2,3,1\n",
        "character1,character2,weight\n1,2,3\n2,3,1\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 .5\n2 3 1\n",
        "% asym unweighted\n% 2 3 3\n1 2\n2 3\n",
        "# Directed graph (each unordered pair of nodes is saved once)\n# ToNodeId\tFromNodeId\n2\t1\n3\t2\n",
        "1 2 {'weight': 3}\n2 3 {'weight': 1}\n",
        "source,target\n1,2\nNA,3\n2,\n2,3\n",
        "Target;Source\r\n2;1\r\n\r\n3;2\r\n"
      })
  void certainEdgesAreAllLive(String text) throws IOException {
    assertThat(live(text, "--probability 1 --rounds 1"))
        .containsExactly(List.of(new Edge("1", "2"), new Edge("2", "3")));
  }

  @Test
  void edgesAreLiveAsOftenAsAskedAndTheSeedDecidesWhen() throws IOException {
    String options = "--undirected --probability 0.3 --rounds 1000 --seed ";
    List<List<Edge>> rounds = live("1 2", options + 1);
    // Binomial(2000, 0.3) has a deviation of 20.5.
    assertThat(rounds.stream().mapToInt(List::size).sum()).isBetween(520, 680);
    assertThat(rounds).isEqualTo(live("1 2", options + 1)).isNotEqualTo(live("1 2", options + 2));
  }

  @Test
  void keepsTheNodesWithMostEdgesOut() throws IOException {
    assertThat(live("1 2\n1 2\n1 2\n3 1\n3 4\n4 1\n4 2\n", "--nodes 2 --probability 1 --rounds 1"))
        .containsExactly(List.of(new Edge("3", "4")));
  }

  @Test
  void theLongestPathStaysWithinTheLimits() throws IOException {
    String path =
        IntStream.range(0, 3000).mapToObj(i -> i + " " + (i + 1)).collect(Collectors.joining("\n"));
    assertThat(live(path, "--nodes 1900 --probability 1 --rounds 1").get(0)).hasSize(1899);
  }

  @Test
  void anUnknownHeaderIsNoEdge() throws IOException {
    assertThat(ImportResult.of("edges", folder, "source,weight\na,1\n", "").failure())
        .contains("--to-column");
    assertThat(ImportResult.of("edges", folder, "von,nach\n1,2\n2,3\n", "").failure())
        .contains("data:1:", "von", "--from-column");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix coordinate pattern symmetric\n% a star\n3 3 2\n2 1\n3 1\n",
        "%MatrixMarket matrix coordinate real skew-symmetric\n\n3 3 2\n2 1 1\n3 1 -1\n",
        "% sym unweighted\n% 2 3 3\n2 1\n3 1\n",
        "# Undirected graph: star.txt\n# FromNodeId\tToNodeId\n2\t1\n3\t1\n"
      })
  void aFileMayDeclareThatEdgesRunBothWays(String text) throws IOException {
    assertThat(live(text, CERTAIN).get(0))
        .containsExactly(
            new Edge("1", "2"), new Edge("1", "3"), new Edge("2", "1"), new Edge("3", "1"));
    assertThat(live(text, CERTAIN + " --directed").get(0))
        .containsExactly(new Edge("2", "1"), new Edge("3", "1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "% bip unweighted\n1 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n"
      })
  void theTwoSidesOfAGraphShareNoNode(String text) throws IOException {
    assertThat(live(text, CERTAIN + " --directed").get(0))
        .containsExactly(new Edge("from:1", "to:1"));
  }

  @Test
  void aHeaderAmongWordsShowsByItsNames() throws IOException {
    List<Edge> edges = List.of(new Edge("ann", "bob"), new Edge("bob", "cyd"));
    String rows = "ann,bob\nbob,cyd\n";
    assertThat(live(rows, CERTAIN)).containsExactly(edges);
    assertThat(live("person_a,person_b\n" + rows, CERTAIN)).containsExactly(edges);
    assertThat(live("leader,fan\n" + rows, CERTAIN + " --header")).containsExactly(edges);
    assertThat(live("leader,fan\n" + rows, CERTAIN + " --no-header").get(0)).hasSize(3);
    assertThat(live("gene1,gene2\ngene2,gene3\n", CERTAIN).get(0)).hasSize(2);
    assertThat(ImportResult.of("edges", folder, "leader,fan\n" + rows, "").failure())
        .contains("data:1:", "--from-column", "--no-header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*Vertices 2\n1 ann\n2 bob\n*Arcs\n1 2\n",
        "p edge 2 1\ne 1 2\n",
        "1 2 3 4\n2 3 4\n3 4\n",
        "0 1 1\n1 0 0\n1 0 0\n",
        "%%MatrixMarket matrix array real general\n2 1\n1\n2\n"
      })
  void otherFormsOfAGraphAreRefused(String text) throws IOException {
    assertThat(ImportResult.of("edges", folder, text, "").failure()).hasLineCount(1);
  }

  private List<List<Edge>> live(String text, String options) throws IOException {
    return ImportResult.of("edges", folder, text, options)
        .rewards(reward -> reward.getCascades().get(0).getEdges());
  }
}
