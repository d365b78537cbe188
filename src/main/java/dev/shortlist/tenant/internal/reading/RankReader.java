package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.Text;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.schema.Rank;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a {@code rank}. */
final class RankReader {
  private static final int MAX_FILTER_ITEMS = 10_000;

  private RankReader() {}

  static Step.Rank read(@Nullable String id, Rank rank, Context context) {
    if (id == null && !rank.getPeek()) {
      throw Checks.refuse(
          "id", "is missing; a rank needs one, by which its clicks name it, unless it is a peek");
    }
    return Checks.inside("rank", () -> checked(id, rank, context));
  }

  private static Step.Rank checked(@Nullable String id, Rank rank, Context context) {
    if (rank.getVisitor() != null) {
      Checks.id("visitor", rank.getVisitor());
    }
    Checks.within("size", rank.getSize(), 1, 1, Display.MAX_PLACES);
    Ids exclude = filter("exclude", rank.getExclude());
    Ids only = rank.getOnly() == null ? null : filter("only", rank.getOnly());
    Ids pinned = new Ids(0);
    IntArrayList places = new IntArrayList();
    Checks.each(
        "pin",
        rank.getPin(),
        pin -> {
          String item = pin.getItem();
          if (pinned.add(Checks.id("item", item)) < places.size()) {
            throw Checks.refuse("item", "repeats " + Text.quote(item) + "; pin each item once");
          }
          if (exclude.find(item) != Ids.ABSENT) {
            throw Checks.refuse(
                "item", "is " + Text.quote(item) + ", which exclude has too; name it once");
          }
          int place = Checks.within("place", pin.getPlace(), 1, 1, Display.MAX_PLACES);
          if (places.contains(place - 1)) {
            throw Checks.refuse("place", "repeats " + place + "; give each item its own place");
          }
          places.add(place - 1);
        });
    return new Step.Rank(
        id,
        rank.getVisitor() != null || rank.getPeek() ? rank.getVisitor() : id,
        context,
        exclude,
        only,
        pinned,
        places.toIntArray(),
        rank.getSize(),
        rank.getPeek());
  }

  /** An item may stand twice, as it may in a basket. */
  private static Ids filter(String field, @Nullable List<String> items) {
    if (items != null && items.size() > MAX_FILTER_ITEMS) {
      throw Checks.refuse(
          field, "has " + items.size() + " entries; give at most " + MAX_FILTER_ITEMS);
    }
    Ids ids = new Ids(0);
    Checks.each(field, items, id -> ids.add(Checks.id("", id)));
    return ids;
  }
}
