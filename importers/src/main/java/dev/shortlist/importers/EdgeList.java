package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Banner;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Numbers;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.IdCells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Source;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with one edge in each row. */
final class EdgeList implements ExpectedTable {
  private static final Pattern PAIR_OF_NAMES = Pattern.compile("(\\p{L}{2,})(?:1 \\1[2]|a \\1b)");
  // Pajek, GML, Graphviz, GraphML or GEXF, and DIMACS.
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "(?i)\\s*(\\*vertices\\b.*|(strict )?(di)?graph\\b.*[\\[{]\\s*|<\\?xml.*|p [a-z]+ \\d+ \\d+\\s*)");

  private final Column from;
  private final Column to;
  private final Network network = new Network();
  private long edges;
  private long firstLine;
  private boolean firstRowRecurs;

  EdgeList(@Nullable String fromColumn, @Nullable String toColumn) {
    from =
        new Column(
            "from",
            true,
            fromColumn,
            "from fromid fromnode fromnodeid source sourceid src node1 id1 sourcenode sender");
    to =
        new Column(
            "to",
            true,
            toColumn,
            "to toid tonode tonodeid target targetid dst destination node2 id2 targetnode receiver recipient");
  }

  @Override
  public List<Column> columns() {
    return List.of(from, to);
  }

  /** Rows of many lengths are lists of neighbours, and a square of 0 and 1 is a matrix. */
  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    int width = Headers.commonestWidth(rows);
    boolean ragged =
        rows.stream()
                .filter(row -> row.stream().allMatch(cell -> cell.matches("\\w+")))
                .map(List::size)
                .distinct()
                .count()
            > 2;
    boolean matrix =
        width > 2
            && rows.size() > 2
            && rows.stream()
                .flatMap(List::stream)
                .allMatch(cell -> cell.matches("[01](\\.0*(e\\+00)?)?"));
    return width < 2 || ragged || matrix ? List.of() : columns();
  }

  /**
   * A first row such as "protein1 protein2" is a header, unless other nodes have such names too.
   */
  @Override
  public boolean hasOwnHeader(List<List<String>> rows) {
    List<String> first = rows.get(0);
    Matcher pair =
        PAIR_OF_NAMES.matcher(
            first.size() < 2 ? "" : Column.key(first.get(0)) + " " + Column.key(first.get(1)));
    return rows.size() > 1
        && pair.matches()
        && first.stream().noneMatch(Numbers::isOne)
        && rows.stream()
            .skip(1)
            .flatMap(List::stream)
            .noneMatch(cell -> Column.key(cell).startsWith(pair.group(1)));
  }

  @Override
  public boolean isComment(String line) {
    String text = line.stripLeading();
    return text.startsWith("#") || text.startsWith("%") || Cells.isComment(line);
  }

  Network network() {
    return network;
  }

  /** The number of rows that gave an edge. */
  long edges() {
    return edges;
  }

  /** If {@code undirected} is null, the file says. */
  void read(Lines lines, @Nullable Boolean undirected) {
    if (lines.sample().stream().anyMatch(OTHER_FORMAT.asMatchPredicate())) {
      throw lines
          .source()
          .failure("is a graph in another format; export it as a list with one edge a line");
    }
    long top = lines.number() + 1;
    Banner banner = Banner.read(lines);
    if (undirected == null && banner.symmetric()) {
      lines
          .tally()
          .note(top, "declares that each edge runs both ways; --directed reads it one way");
    }
    if (banner.twoSided()) {
      lines
          .tally()
          .note(top, "its two columns number different nodes, which are called from:N and to:N");
    }
    boolean both = undirected == null ? banner.symmetric() : undirected;
    Table table = new Table(lines, this);
    table.forEach(row -> add(row, banner.twoSided(), both));
    if (table.layout().header().isEmpty()
        && lines.source().header() == null
        && lines.source().skip() == 0) {
      checkFirstRow(lines.source());
    }
  }

  private void add(Row row, boolean twoSided, boolean both) {
    String source = IdCells.fitting((twoSided ? "from:" : "") + row.id(from));
    String target = IdCells.fitting((twoSided ? "to:" : "") + row.id(to));
    network.add(source, target);
    if (both) {
      network.add(target, source);
    }
    if (source.equals(target)) {
      throw LeftOut.because("edges from a node to itself");
    } else if (edges++ == 0) {
      firstLine = row.line();
    } else if (!firstRowRecurs) {
      firstRowRecurs =
          Stream.of(network.name(0), network.name(1))
              .anyMatch(name -> name.equals(source) || name.equals(target));
    }
  }

  /** Among nodes that are words, a header shows only in that its names are in no other edge. */
  private void checkFirstRow(Source source) {
    if (edges > 1
        && !firstRowRecurs
        && network.size() < 2 * edges
        && !Headers.hasDigit(network.name(0))
        && !Headers.hasDigit(network.name(1))) {
      throw source.failure(
          firstLine,
          "%s and %s are in no other edge, so this may be a header; name the columns with --from-column and --to-column, or give --header or --no-header"
              .formatted(Text.quote(network.name(0)), Text.quote(network.name(1))));
    }
  }
}
