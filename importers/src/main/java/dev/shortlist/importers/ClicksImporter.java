package dev.shortlist.importers;

import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.label.LabelOptions;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Configure;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes each request one impression, followed by its clicks. */
@Command(
    name = "clicks",
    description = "A shelf, from a log of shown items and their clicks (impression, click).")
public final class ClicksImporter extends Importer {
  @Mixin private CommonOptions common;
  @Mixin private ClickColumns columns;
  @Mixin private LabelOptions labels;

  @Option(
      names = "--size",
      paramLabel = "N",
      description =
          "Items to choose. Default: the last position, or else the most items of one request.")
  private @Nullable Integer size;

  @Option(
      names = "--clicks",
      paramLabel = "FILE",
      description = "A second table, with the request id and the item of each click.")
  private @Nullable String clicksFile;

  @Override
  public void run(Sink sink) {
    if (size != null) {
      Output.checkRange("--size", size, 1, 1_000_000);
    }
    Source source = common.source();
    Descriptions visitors = labels.visitors(source, columns.notation, sink);
    Descriptions items = labels.items(source, columns.notation, null, sink);
    ClickRows rows = new ClickRows(columns, visitors, items);
    rows.readShown(source, clicksFile != null, sink);
    if (clicksFile != null) {
      rows.readClicks(source.beside(clicksFile), sink);
    }

    ShownItems shown = rows.shown;
    if (shown.size() == 0) {
      throw source.failure(
          "no row is left; correct the rows, or name other columns, or none for one that can be spared");
    } else if (shown.shelfSize() > ShownItems.MOST_PLACES) {
      throw source.failure(
          "has positions from 0 to 1,000, and a shelf has 1,000 places; leave out the last");
    } else if (shown.countsFromZero()) {
      sink.note("a position is 0, so positions are read as counting from 0");
    }
    visitors.settle();
    items.settle();
    int chosen = Objects.requireNonNullElse(size, shown.shelfSize());
    Output out =
        new Output(
            sink,
            common,
            "clicks",
            Configure.newBuilder().setSize(chosen).setOrder(shown.isOrdered() ? "best" : null));
    shown.items().forEach(out::admit);
    out.describe(shown.items(), items);
    int impressions = rows.forEachEvent(out::write);
    visitors.report("impressions");
    sink.note(
        String.format(
            Locale.ROOT,
            "read %,d rows; wrote %,d impressions and %,d clicks in %s, for %s shelf of %,d from %,d items",
            rows.read(),
            impressions,
            rows.clicks(),
            rows.isTimed() ? "order of time" : "the file's order",
            shown.isOrdered() ? "an ordered" : "an unordered",
            chosen,
            shown.items().count()));
  }
}
