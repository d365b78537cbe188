package dev.shortlist.importers;

import dev.shortlist.importers.log.RequestColumns;
import dev.shortlist.importers.log.RequestLog;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes each request one round, worth 1 if the cache holds the item. Nothing is kept in memory. */
@Command(
    name = "requests",
    description = "A cache, from one id a line, a table or a server's log (linear).")
public final class RequestsImporter extends Importer {
  // Up to this size, a whole set fits into a decision with ids of 300 bytes, as long URLs have.
  private static final int LARGEST_LISTED = 1_000;

  @Mixin private CommonOptions common;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Items that the cache holds. Default: ${DEFAULT-VALUE}.")
  private int size = 100;

  @Option(
      names = "--emit",
      paramLabel = "WHEN",
      description =
          "The tenant's emit: always, onChange or changes. Default: onChange, and changes for a size over "
              + LARGEST_LISTED
              + ".")
  private @Nullable String emit;

  @Option(
      names = "--item-column",
      paramLabel = "COLUMN",
      description =
          "What was requested: a name, or a number from 1. Default: found from the header.")
  private @Nullable String itemColumn;

  @Option(
      names = "--method-column",
      paramLabel = "COLUMN",
      description =
          "As --item-column; none counts every method of a table, a W3C log or a JSON log.")
  private @Nullable String methodColumn;

  @Option(
      names = "--status-column",
      paramLabel = "COLUMN",
      description = "As --method-column, for the HTTP status.")
  private @Nullable String statusColumn;

  @Override
  public void run(Sink sink) {
    Output.checkRange("--size", size, 1, 1_000_000);
    String when = Objects.requireNonNullElse(emit, size > LARGEST_LISTED ? "changes" : "onChange");
    Output out =
        new Output(sink, common, "requests", Configure.newBuilder().setSize(size).setEmit(when));
    Source source = common.source();
    RequestColumns columns = RequestColumns.of(itemColumn, methodColumn, statusColumn);
    Lines.read(source, sink, lines -> RequestLog.read(lines, columns, id -> write(id, out)));
    if (out.rewards() == 0) {
      throw source.failure(
          "no request is left; check the file, and see --method-column and --status-column");
    }
    sink.note(String.format(Locale.ROOT, "wrote %,d requests", out.rewards()));
  }

  private static void write(String id, Output out) {
    out.admit(id);
    out.reward(Reward.newBuilder().setLinear(Map.of(id, 1.0)), "shorten its id");
  }
}
