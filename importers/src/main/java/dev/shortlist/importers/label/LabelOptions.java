package dev.shortlist.importers.label;

import dev.shortlist.common.CommandException;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.Notation;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which columns describe the visitors and the items, as a picocli mixin. */
public final class LabelOptions {
  @Option(
      names = "--context",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Columns that describe the visitor, in --users or else in FILE. user_* takes all that start so, age=18/35 bands numbers, and zip=labels keeps them.")
  private List<String> context = new ArrayList<>();

  @Option(
      names = "--users",
      paramLabel = "FILE",
      description = "A table with a row for each user, such as u.user.")
  private @Nullable String users;

  @Option(
      names = "--users-id-column",
      paramLabel = "COLUMN",
      description = "Its column of ids, as --item-column.")
  private @Nullable String userId;

  @Option(
      names = "--attributes",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns that describe the item, in --items or else in FILE. As --context.")
  private List<String> attributes = new ArrayList<>();

  @Option(
      names = "--items",
      paramLabel = "FILE",
      description = "A table with a row for each item, such as movies.csv.")
  private @Nullable String items;

  @Option(
      names = "--items-id-column",
      paramLabel = "COLUMN",
      description = "Its column of ids, as --item-column.")
  private @Nullable String itemId;

  public Descriptions visitors(Source log, Notation notation, Sink sink) {
    Column id = new Column("users-id", true, userId, Column.userNames() + " id");
    return new Descriptions(
        "user",
        new ColumnFinder("--context", "--users", context, notation),
        file(log, users, "--users", id, null),
        sink);
  }

  /** With {@code prices}, which is handed its rows, the file of items need give no attributes. */
  public Descriptions items(
      Source log, Notation notation, @Nullable BiConsumer<String, Row> prices, Sink sink) {
    Column id = new Column("items-id", true, itemId, Column.itemNames() + " id");
    LabelFile file = file(log, items, "--items", id, prices);
    if (file != null && prices != null && attributes.isEmpty()) {
      file.read(sink, row -> {});
      file = null;
    }
    return new Descriptions(
        "item", new ColumnFinder("--attributes", "--items", attributes, notation), file, sink);
  }

  private static @Nullable LabelFile file(
      Source log,
      @Nullable String name,
      String option,
      Column id,
      @Nullable BiConsumer<String, Row> other) {
    if (name == null && id.given() != null) {
      throw new CommandException(id.option() + " needs " + option + "; name the file");
    }
    return name == null ? null : new LabelFile(log.beside(name), id, other);
  }
}
