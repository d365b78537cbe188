package dev.shortlist.tenant.internal.reading;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Conversion;
import dev.shortlist.schema.Impression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks impressions, clicks and conversions. */
final class ClickReader {

  private ClickReader() {}

  static Step impression(
      @Nullable String id, Impression impression, EventItems named, Context context) {
    if (id == null) {
      throw Checks.refuse("id", "is missing; an impression needs one, by which its clicks name it");
    }
    return Checks.inside(
        "impression",
        () -> {
          int shown = named.distinct("items", impression.getItems()).length;
          if (shown > Display.MAX_PLACES) {
            throw Checks.refuse(
                "items", "has " + shown + " entries; give at most " + Display.MAX_PLACES);
          }
          Cohort cohort = cohort(id, impression);
          if (impression.getAnnounced()) {
            if (shown > 0) {
              throw Checks.refuse("items", "must be empty where announced is true");
            }
            return new Step.Announcement(id, Checks.required("arm", cohort));
          }
          List<Double> chances = impression.getProbabilities();
          return new Step.Impression(
              id,
              named.ids(),
              places(impression.getPositions(), shown),
              chances == null ? null : OutcomeReader.probabilities(chances, shown),
              context,
              cohort);
        });
  }

  /** Without a cohort, the visit counts as a visitor of its own. */
  private static @Nullable Cohort cohort(String id, Impression impression) {
    if (impression.getArm() == null && impression.getCohort() == null) {
      return null;
    }
    boolean isHeldOut = Cohort.isHeldOut(Checks.required("arm", impression.getArm()));
    return impression.getCohort() == null
        ? Cohort.of(isHeldOut, id)
        : new Cohort(isHeldOut, impression.getCohort());
  }

  static Step.Click click(Click click) {
    Checks.id("click.impression", click.getImpression());
    Checks.id("click.item", click.getItem());
    return new Step.Click(
        click.getImpression(), click.getItem(), Checks.amount("click.value", click.getValue()));
  }

  static Step.Conversion conversion(@Nullable String id, Conversion conversion) {
    if (id == null) {
      throw Checks.refuse(
          "id", "is missing; a conversion needs one, to tell a retry from a second purchase");
    }
    Checks.id("conversion.impression", conversion.getImpression());
    Checks.id("conversion.item", conversion.getItem());
    return new Step.Conversion(
        id,
        conversion.getImpression(),
        conversion.getItem(),
        Checks.amount("conversion.value", conversion.getValue()));
  }

  private static int[] places(@Nullable List<Integer> positions, int shown) {
    if (positions == null) {
      int[] places = new int[shown];
      Arrays.setAll(places, entry -> entry);
      return places;
    }
    if (positions.size() != shown) {
      throw Checks.refuse(
          "positions",
          "has "
              + positions.size()
              + " entries for "
              + shown
              + " items; give one per item or leave it out");
    }
    BitSet taken = new BitSet();
    Checks.each(
        "positions",
        positions,
        position -> {
          if (position < 1 || position > Display.MAX_PLACES) {
            throw Checks.refuse(
                "", "is " + position + "; give a place from 1 to " + Display.MAX_PLACES);
          }
          if (taken.get(position)) {
            throw Checks.refuse("", "repeats " + position + "; give each item its own place");
          }
          taken.set(position);
        });
    return positions.stream().mapToInt(position -> position - 1).toArray();
  }
}
