package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Holdout;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Edit;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.catalogue.Prices;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An event that has passed every check that needs no tenant. Its items are numbered from 0 in a
 * table of its own, which a catalogue then translates.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public sealed interface Step {
  /**
   * A new configuration.
   *
   * @param listed the items that it lists, which become the next catalogue's
   * @param groups the group of each
   * @param start the set to start from, which may be empty
   */
  record Configure(Configuration configuration, Ids listed, int[] groups, Ids start, Prices prices)
      implements Step {
    /** Returns the catalogue that it calls for, with what a former one held and excluded. */
    public Catalogue catalogue(@Nullable Catalogue former, int maxDecisionBytes) {
      return Checks.inside(
          "configure", () -> ConfigureReader.catalogue(this, former, maxDecisionBytes));
    }
  }

  /** The end of the tenant. */
  record Remove() implements Step {}

  /** A step that names items, which may join an open catalogue. */
  sealed interface OnItems extends Step {
    /** Returns the event's field, for a refusal. */
    String field();

    Names items();
  }

  /** What any set would have earned. Its items include those that only have a price. */
  record Reward(Names items, RewardBuilder terms, Context context, Prices prices)
      implements OnItems {
    @Override
    public String field() {
      return "reward";
    }
  }

  /** A forecast of the next reward. */
  record Prediction(Names items, RewardBuilder terms) implements OnItems {
    @Override
    public String field() {
      return "prediction";
    }
  }

  /**
   * What a shown set earned.
   *
   * @param probabilities each item's chance of being shown; empty where they were left out
   * @param values what each item earned, or null where only the total is known
   */
  record Outcome(
      Names items,
      long round,
      double[] probabilities,
      double @Nullable [] values,
      double total,
      Context context)
      implements OnItems {
    @Override
    public String field() {
      return "outcome";
    }
  }

  /**
   * What a visitor was shown.
   *
   * @param places each item's place, from 0
   * @param probabilities each item's chance of standing there, if the log has them
   * @param cohort null unless it names its arm
   */
  record Impression(
      String id,
      Names items,
      int[] places,
      double @Nullable [] probabilities,
      Context context,
      @Nullable Cohort cohort)
      implements OnItems {
    @Override
    public String field() {
      return "impression";
    }
  }

  /** The cohort of a visit whose shelf the caller chooses, and reports under the same id. */
  record Announcement(String id, Cohort cohort) implements Step {}

  /**
   * A request for one visitor's shelf.
   *
   * @param id null only for a peek
   * @param visitor the id, where the request names no visitor and is no peek
   * @param only null where any item will do
   * @param places each pinned item's place, from 0
   * @param size null for the tenant's
   */
  record Rank(
      @Nullable String id,
      @Nullable String visitor,
      Context context,
      Ids exclude,
      @Nullable Ids only,
      Ids pinned,
      int[] places,
      @Nullable Integer size,
      boolean isPeek)
      implements Step {
    /** Returns what its answer means for a tenant with this hold-out. It must be no peek. */
    public Step shown(Ranking shelf, @Nullable Holdout holdout) {
      Cohort cohort = holdout == null ? null : cohort(shelf);
      return isLeftToCaller(shelf, holdout)
          ? new Announcement(Objects.requireNonNull(id), cohort(shelf))
          : new Impression(
              Objects.requireNonNull(id),
              Ids.of(shelf.getItems()),
              IntStream.range(0, shelf.getItems().size()).toArray(),
              shelf.getProbabilities().stream().mapToDouble(Double::doubleValue).toArray(),
              context,
              cohort);
    }

    /** Returns the event that is read as {@link #shown}, and does not name the visitor. */
    public Event logged(Event asked, Ranking shelf, @Nullable Holdout holdout) {
      var shown = new dev.shortlist.schema.Impression(shelf.getItems(), null, null);
      if (holdout != null) {
        shown.setArm(shelf.getArm());
        shown.setCohort(cohort(shelf).number());
        shown.setAnnounced(isLeftToCaller(shelf, holdout));
      }
      Event event = Records.shallowCopy(asked, new Event());
      event.setRank(null);
      event.setImpression(shown);
      return event;
    }

    private Cohort cohort(Ranking shelf) {
      return Cohort.of(Cohort.isHeldOut(shelf.getArm()), Objects.requireNonNull(visitor));
    }

    /** Returns whether an answer has the caller show a shelf of its own. */
    public static boolean isLeftToCaller(Ranking shelf, @Nullable Holdout holdout) {
      return holdout != null && holdout.getItems() == null && Cohort.isHeldOut(shelf.getArm());
    }
  }

  /** What a visitor did with an item of the impression with this id. */
  sealed interface Response extends Step {
    /** Returns the event's field, for a refusal. */
    String field();

    String impression();

    String item();

    double value();
  }

  /** A click. */
  record Click(String impression, String item, double value) implements Response {
    @Override
    public String field() {
      return "click";
    }
  }

  /** What a click led to. */
  record Conversion(String id, String impression, String item, double value) implements Response {
    @Override
    public String field() {
      return "conversion";
    }
  }

  /** A change of the catalogue. */
  record Editing(Edit edit, Prices prices) implements Step {}

  /** Takes the first {@code excluded} items out of decisions, and lets the others back in. */
  record Availability(Names items, int excluded) implements OnItems {
    @Override
    public String field() {
      return "availability";
    }
  }
}
