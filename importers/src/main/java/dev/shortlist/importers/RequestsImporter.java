package dev.shortlist.importers;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.log.ObjectSizes;
import dev.shortlist.importers.log.RequestColumns;
import dev.shortlist.importers.table.ByteCount;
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

/**
 * Makes each request one round, worth 1 or its size if the cache holds the item. Nothing but the
 * objects' sizes is kept in memory.
 */
@Command(
    name = "requests",
    description = "A cache, from one id a line, a table or a server's log (linear).")
public final class RequestsImporter extends Importer {
  // Up to this size, a whole set fits into a decision with ids of 300 bytes, as long URLs have.
  private static final int LARGEST_LISTED = 1_000;
  private static final int USUAL_SIZE = 100;

  @Mixin private CommonOptions common;

  @Option(
      names = "--size",
      paramLabel = "N",
      description =
          "Items that the cache holds. Default: " + USUAL_SIZE + ", or any number under --budget.")
  private @Nullable Integer size;

  @Option(
      names = "--budget",
      paramLabel = "BYTES",
      description =
          "Bytes that the cache holds, such as 512MB (of 1,000,000 bytes) or 512MiB (of 1,048,576).")
  private @Nullable String budget;

  @Option(
      names = "--reward",
      paramLabel = "hits|bytes",
      description = "What a hit earns under --budget: 1, or the object's size. Default: hits.")
  private Worth worth = Worth.HITS;

  private enum Worth {
    HITS,
    BYTES
  }

  @Option(
      names = "--emit",
      paramLabel = "WHEN",
      description =
          "The tenant's emit: always, onChange or changes. Default: onChange, and changes for a budget alone or a size over "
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
      description = "As --item-column, for GET, SET and the like; none counts them all.")
  private @Nullable String methodColumn;

  @Option(
      names = "--status-column",
      paramLabel = "COLUMN",
      description = "As --method-column, for the HTTP status.")
  private @Nullable String statusColumn;

  @Option(
      names = "--size-column",
      paramLabel = "COLUMN",
      description = "As --item-column, for the object's bytes under --budget.")
  private @Nullable String sizeColumn;

  @Option(
      names = "--count-column",
      paramLabel = "COLUMN",
      description = "As --item-column, for how many requests a row stands for; none for one each.")
  private @Nullable String countColumn;

  @Override
  public void run(Sink sink) {
    Output out = open(sink);
    Source source = common.source();
    RequestColumns columns =
        RequestColumns.of(
            itemColumn, methodColumn, statusColumn, sizeColumn, countColumn, budget != null);
    ObjectSizes sizes = new ObjectSizes();
    Lines.read(
        source,
        sink,
        lines ->
            columns.read(
                lines,
                (id, request) ->
                    write(
                        id,
                        budget == null ? null : Map.of(id, sizes.of(id, request, lines)),
                        out)));
    if (out.rewards() == 0) {
      throw source.failure(
          "no request is left; check the file, and see --method-column and --status-column"
              + (budget == null ? "" : ", and --size-column"));
    }
    sink.note(String.format(Locale.ROOT, "wrote %,d requests", out.rewards()));
  }

  private Output open(Sink sink) {
    Configure.Builder configure = Configure.newBuilder().setSize(size);
    if (size != null) {
      Output.checkRange("--size", size, 1, 1_000_000);
    }
    if (budget != null) {
      double bytes = ByteCount.read(budget);
      if (Double.isNaN(bytes)) {
        throw new CommandException("--budget is " + Text.quote(budget) + "; " + ByteCount.CURE);
      }
      configure.setBudget(bytes);
    } else if (sizeColumn != null || worth == Worth.BYTES) {
      throw new CommandException("--size-column and --reward bytes need a --budget");
    } else if (size == null) {
      configure.setSize(USUAL_SIZE);
    }
    Integer most = configure.getSize();
    return new Output(
        sink,
        common,
        "requests",
        configure.setEmit(
            Objects.requireNonNullElse(
                emit, most == null || most > LARGEST_LISTED ? "changes" : "onChange")));
  }

  /** Each request carries its cost, since a tenant forgets items that are long out of use. */
  private void write(String id, @Nullable Map<String, Double> cost, Output out) {
    out.admit(id);
    out.reward(
        Reward.newBuilder().setLinear(worth == Worth.BYTES ? cost : Map.of(id, 1.0)),
        null,
        cost,
        "shorten its id");
  }
}
