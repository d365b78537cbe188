package dev.shortlist.importers.clicks;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.text.LeftOut;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Tells views, clicks and purchases apart where they are kinds of row, as a picocli mixin. */
final class RowKinds {
  // GA4's, Snowplow's and Segment's words come first.
  private static final String VIEWS =
      " viewitemlist viewpromotion listview promoview productlistviewed impression impressions view viewed show shown display query search ";
  private static final String CLICKS =
      " selectitem selectpromotion listclick promoclick productclicked click clicked ";
  private static final String PURCHASES =
      " purchase transaction transactionitem ordercompleted order conversion buy purchased ";
  private static final int MOST_REMEMBERED = 30;

  enum Kind {
    VIEW,
    CLICK,
    PURCHASE,
    OTHER
  }

  @Option(
      names = "--kind-column",
      paramLabel = "COLUMN",
      description = "As --item-column, where views, clicks and purchases are rows of one table.")
  private @Nullable String given;

  @Option(
      names = "--view-kind",
      paramLabel = "WORD",
      split = ",",
      description =
          "The kinds of row that show items. Default: view_item_list, impression and the like.")
  private List<String> views = new ArrayList<>();

  @Option(
      names = "--click-kind",
      paramLabel = "WORD",
      split = ",",
      description = "Default: select_item, click and the like.")
  private List<String> clicks = new ArrayList<>();

  @Option(
      names = "--purchase-kind",
      paramLabel = "WORD",
      split = ",",
      description = "Default: purchase, transaction and the like.")
  private List<String> purchases = new ArrayList<>();

  private final Map<String, Kind> met = new HashMap<>();

  Column column() {
    return new Column(
        "kind",
        false,
        given,
        "ecommerceactiontype seaction eventname eventtype event type kind action actiontype behavior interaction");
  }

  boolean isAsked() {
    return (given != null && !column().isDeclined())
        || !(views.isEmpty() && clicks.isEmpty() && purchases.isEmpty());
  }

  boolean isKnown(String word) {
    return kind(word) != Kind.OTHER;
  }

  /** Throws {@link LeftOut} for any other kind of row, and names the first few of those. */
  Kind of(String word) {
    Kind kind = met.get(word);
    if (kind == null) {
      kind = kind(word);
      if (met.size() < MOST_REMEMBERED) {
        met.put(word, kind);
      }
    }
    if (kind == Kind.OTHER) {
      throw LeftOut.because(
          (met.containsKey(word) ? "rows of the kind " + Text.quote(word) : "rows of further kinds")
              + " (see --view-kind, --click-kind and --purchase-kind)");
    }
    return kind;
  }

  Kind kind(String word) {
    if (views.contains(word) || clicks.contains(word) || purchases.contains(word)) {
      return views.contains(word) ? Kind.VIEW : clicks.contains(word) ? Kind.CLICK : Kind.PURCHASE;
    }
    String key = " " + Column.key(word) + " ";
    if (views.isEmpty() && VIEWS.contains(key)) {
      return Kind.VIEW;
    } else if (clicks.isEmpty() && CLICKS.contains(key)) {
      return Kind.CLICK;
    }
    return purchases.isEmpty() && PURCHASES.contains(key) ? Kind.PURCHASE : Kind.OTHER;
  }
}
