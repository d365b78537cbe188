package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.clicks.ClickColumns;
import dev.shortlist.importers.clicks.ClickLog;
import dev.shortlist.importers.clicks.ClickRows;
import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.label.LabelOptions;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Configure;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes each request one impression, followed by its clicks, and each purchase a conversion. */
@Command(
    name = "clicks",
    description =
        "A shelf, from a log of shown items, clicks and purchases (impression, click, conversion).")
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

  @Option(
      names = "--click-value",
      paramLabel = "VALUE",
      description =
          "What every click is worth; 0 to earn by purchases alone. Default: 1, or the log's value.")
  private @Nullable Double clickValue;

  @Option(
      names = "--no-configure",
      description = "Leave out the first event, which would replace a live tenant's configuration.")
  private boolean noConfigure;

  @Override
  public void run(Sink sink) {
    if (size != null) {
      Output.checkRange("--size", size, 1, 1_000_000);
    }
    if (clickValue != null && !(clickValue >= 0 && clickValue <= 1e100)) {
      throw new CommandException(
          "--click-value is " + clickValue + "; give a number from 0 to 1e100");
    }
    Source source = common.source();
    Descriptions visitors = labels.visitors(source, columns.notation, sink);
    Descriptions items = labels.items(source, columns.notation, null, sink);
    Source clicks = clicksFile == null ? null : source.beside(clicksFile);
    ClickLog log = ClickRows.read(source, clicks, columns, visitors, items, sink);
    visitors.settle();
    items.settle();
    Configure.Builder configure = log.configure(size);
    Output out = new Output(sink, common, "clicks", configure);
    if (noConfigure) {
      out.omitConfigure();
    }
    log.items().forEach(out::admit);
    out.describe(log.items(), items);
    log.forEachEvent(visitors, clickValue, out::write);
    visitors.report("impressions");
    if (!visitors.names().isEmpty()) {
      sink.note(
          "the context is named "
              + visitors.names().stream().map(Text::quote).collect(Collectors.joining(", "))
              + "; use the same names in live events");
    }
    sink.note(log.summary(configure.getSize()));
  }
}
