package dev.shortlist.importers;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.label.LabelOptions;
import dev.shortlist.importers.text.Lines;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.importers.text.Source;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes each user one round, worth their rating of the best item on the shelf. */
@Command(
    name = "ratings",
    description = "A shelf, from rows of user, item, rating and perhaps time (bestOf).")
public final class RatingsImporter extends Importer {
  /** Toward an event's limit on entries, each rating counts four, and the list around them one. */
  private static final int MOST_PER_USER = EventCodec.MAX_EVENT_ENTRIES / 4 - 1;

  private static final int USUAL_SIZE = 10;

  @Mixin private CommonOptions common;
  @Mixin private RatingColumns.Options columnOptions;
  @Mixin private LabelOptions labels;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Items to choose. Default: " + USUAL_SIZE + ", or any number under --budget.")
  private @Nullable Integer size;

  @Option(
      names = "--budget",
      paramLabel = "AMOUNT",
      description = "The most that the chosen items' prices may sum to.")
  private @Nullable String budget;

  @Option(
      names = "--price-column",
      paramLabel = "COLUMN",
      description = "As --user-column, in --catalogue, --items or else FILE.")
  private @Nullable String priceColumn;

  @Option(names = "--min-rating", paramLabel = "RATING", description = "Leave out lower ratings.")
  private @Nullable Double minRating;

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description = "The items to choose from and their groups, such as movies.csv.")
  private @Nullable String catalogueFile;

  @Option(
      names = "--catalogue-item-column",
      paramLabel = "COLUMN",
      description = "The catalogue's column of items, as --user-column.")
  private @Nullable String catalogueItem;

  @Option(
      names = "--group-column",
      paramLabel = "COLUMN",
      description = "The catalogue's column of groups, as --user-column; none for no groups.")
  private @Nullable String group;

  @Option(
      names = "--per-group",
      paramLabel = "N",
      description = "The most items from one group. Default: the fewest that can fill --size.")
  private @Nullable Integer perGroup;

  @Option(
      names = "--layout",
      paramLabel = "rows|baskets|users",
      description =
          "What a line holds: one rating, a basket of items, or a user and their items. Default: rows.")
  private LineHolds layout = LineHolds.ROWS;

  private enum LineHolds {
    ROWS,
    BASKETS,
    USERS
  }

  @Override
  public void run(Sink sink) {
    checkOptions();
    Source source = common.source();
    Configure.Builder configure = Configure.newBuilder().setSize(size);
    ItemPrices prices = budget == null ? null : new ItemPrices(priceColumn, columnOptions.notation);
    if (prices != null && budget != null) {
      configure.setBudget(prices.budget(budget));
    } else if (size == null) {
      configure.setSize(USUAL_SIZE);
    }
    ItemFile catalogue =
        catalogueFile == null
            ? null
            : new ItemFile(source.beside(catalogueFile), catalogueItem, group, prices, sink);
    if (catalogue != null) {
      catalogue.addTo(configure, perGroup);
    }
    Output out = new Output(sink, common, "ratings", configure);
    Descriptions visitors = labels.visitors(source, columnOptions.notation, sink);
    Descriptions items =
        labels.items(source, columnOptions.notation, prices == null ? null : prices::add, sink);
    if (layout == LineHolds.BASKETS && visitors.isJoined()) {
      throw new CommandException("baskets name no user; leave out --users, or see --layout users");
    }
    Ratings ratings = new Ratings();
    Lines.read(
        source,
        sink,
        lines -> {
          if (layout == LineHolds.ROWS) {
            new RatingColumns(columnOptions, minRating != null, prices)
                .read(lines, ratings, visitors, items);
          } else {
            Baskets.read(lines, layout == LineHolds.USERS, ratings);
          }
          visitors.settle();
          items.settle();
          if (prices != null) {
            prices.settle();
          }
          if (catalogue == null) {
            ratings.items().names().forEach(out::admit);
          } else if (prices != null) {
            out.price(prices.of(catalogue.items()));
          }
          // An open catalogue forgets items, so there each reward carries its prices.
          ItemPrices carried = catalogue == null ? prices : null;
          out.describe(catalogue == null ? ratings.items().names() : catalogue.items(), items);
          ratings.forEachUser(
              (item, rating) -> objection(item, rating, catalogue, prices),
              lines.tally(),
              (user, rated) -> write(user, rated, visitors, carried, out));
        });
    visitors.report("users");
    if (out.rewards() == 0) {
      throw source.failure(
          "no rating is left; check the columns, --min-rating, and that any catalogue has the same ids");
    }
    sink.note(
        String.format(
            Locale.ROOT,
            "read %,d ratings of %,d items; wrote %,d users in %s",
            ratings.size(),
            ratings.items().size(),
            out.rewards(),
            ratings.isTimed() ? "order of time" : "the file's order, with no --time-column"));
  }

  private @Nullable String objection(
      String item, double rating, @Nullable ItemFile catalogue, @Nullable ItemPrices prices) {
    if (catalogue != null && !catalogue.contains(item)) {
      return "ratings of items that the catalogue lacks";
    } else if (prices != null && !prices.has(item)) {
      return "ratings of items with no price";
    }
    return rating <= 0 || (minRating != null && rating < minRating)
        ? "ratings of 0 or below --min-rating"
        : null;
  }

  private void checkOptions() {
    if (size != null) {
      Output.checkRange("--size", size, 1, 1_000_000);
    }
    if (perGroup != null) {
      Output.checkRange("--per-group", perGroup, 1, 1_000_000);
    }
    if (minRating != null && !Double.isFinite(minRating)) {
      throw new CommandException("--min-rating is " + minRating + "; give a number");
    } else if (catalogueFile == null
        && (perGroup != null || group != null || catalogueItem != null)) {
      throw new CommandException(
          "--per-group, --group-column and --catalogue-item-column need a --catalogue");
    } else if (budget == null && priceColumn != null) {
      throw new CommandException("--price-column needs a --budget");
    } else if (layout != LineHolds.ROWS && columnOptions.namesAColumn()) {
      throw new CommandException(
          "baskets have no columns to name; leave out --layout or the columns");
    }
  }

  private void write(
      String user,
      Map<String, Double> ratings,
      Descriptions visitors,
      @Nullable ItemPrices prices,
      Output out) {
    if (ratings.isEmpty()) {
      return;
    }
    Map<String, List<String>> context = visitors.of(user);
    // A label and its name count less than two ratings, and a price no more than one.
    int most =
        (MOST_PER_USER - (context == null ? 0 : 2 * Descriptions.MOST_LABELS))
            / (prices == null ? 1 : 2);
    String cure = "raise --min-rating, or check --user-column";
    if (ratings.size() > most) {
      throw common
          .source()
          .failure(
              String.format(
                  Locale.ROOT,
                  "one user rates %,d items, and an event holds %,d; %s",
                  ratings.size(),
                  most,
                  cure));
    }
    out.reward(
        Reward.newBuilder().setBestOf(List.of(ratings)),
        context,
        prices == null ? null : prices.of(ratings.keySet().stream()),
        cure);
  }
}
