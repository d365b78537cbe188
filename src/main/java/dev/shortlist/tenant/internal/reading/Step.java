package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Edit;
import dev.shortlist.tenant.internal.catalogue.Ids;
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
  record Configure(Configuration configuration, Ids listed, int[] groups, Ids start)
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

  /** What any set would have earned. */
  record Reward(Names items, RewardBuilder terms, Context context) implements OnItems {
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
   */
  record Impression(
      String id, Names items, int[] places, double @Nullable [] probabilities, Context context)
      implements OnItems {
    @Override
    public String field() {
      return "impression";
    }
  }

  /**
   * A request for one visitor's shelf.
   *
   * @param id null only for a peek
   * @param only null where any item will do
   * @param places each pinned item's place, from 0
   * @param size null for the tenant's
   */
  record Rank(
      @Nullable String id,
      Context context,
      Ids exclude,
      @Nullable Ids only,
      Ids pinned,
      int[] places,
      @Nullable Integer size,
      boolean isPeek)
      implements Step {
    /** Returns the impression that its answer is, unless it is a peek. */
    public Impression shown(Ranking shelf) {
      return new Impression(
          Objects.requireNonNull(id),
          Ids.of(shelf.getItems()),
          IntStream.range(0, shelf.getItems().size()).toArray(),
          shelf.getProbabilities().stream().mapToDouble(Double::doubleValue).toArray(),
          context);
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
  record Editing(Edit edit) implements Step {}

  /** Takes the first {@code excluded} items out of decisions, and lets the others back in. */
  record Availability(Names items, int excluded) implements OnItems {
    @Override
    public String field() {
      return "availability";
    }
  }
}
