package dev.shortlist.tenant.internal.reading;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.budget.internal.Usage;
import dev.shortlist.codec.Text;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.matroid.Quota;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Holdout;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Constraint;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.catalogue.Prices;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a {@code configure}. */
final class ConfigureReader {
  private ConfigureReader() {}

  static Step.Configure read(Configure configure, Prices prices) {
    EventItems listed = new EventItems();
    IntArrayList groups = new IntArrayList();
    Constraint constraint = constraint(configure, listed, groups);
    checkMaxItems(configure.getMaxItems(), constraint, groups.size());
    if (configure.getHoldout() != null) {
      checkHoldout(configure.getHoldout());
    }
    EventItems start = new EventItems();
    start.distinct("start", Objects.requireNonNullElse(configure.getStart(), List.of()));
    Configuration configuration = Configuration.of(configure, constraint);
    String learner = configuration.learnerType();
    if (start.table().size() > 0 && LearnerChoice.has(learner, LearnerChoice.Trait.REFUSES_START)) {
      throw Checks.refuse(
          "start",
          "cannot be followed by "
              + learner
              + ", which starts from the centre; leave it out, or use auto");
    }
    return new Step.Configure(
        configuration, listed.table(), groups.toIntArray(), start.table(), prices);
  }

  /**
   * Reads the constraint, and numbers the items that it lists.
   *
   * @param groups receives each listed item's group
   */
  static Constraint constraint(Configure configure, EventItems listed, IntArrayList groups) {
    return configure.getForest() != null || configure.getSlots() != null
        ? GraphReader.read(configure, listed, groups)
        : GroupsReader.read(configure, listed, groups);
  }

  /** Builds a step's catalogue, and makes the checks that need it. The former stays as it is. */
  static Catalogue catalogue(
      Step.Configure step, @Nullable Catalogue former, int maxDecisionBytes) {
    Catalogue catalogue =
        step.configuration().newCatalogue(step.listed(), step.groups(), maxDecisionBytes);
    catalogue.budget().check("", catalogue.ids(), new IntArrayList());
    if (former != null) {
      catalogue.admit("", former.ids().withoutRetired());
    }
    int[] priced = catalogue.admit("", step.prices().ids());
    int[] start = catalogue.admit("start", step.start());
    for (int i = 0; i < start.length; i++) {
      if (start[i] == Ids.ABSENT) {
        throw Checks.refuse(
            "start[" + i + "]",
            "is " + Text.quote(step.start().name(i)) + ", which is not in the catalogue");
      }
    }
    Arrays.sort(start);
    if (!catalogue.matroid().isIndependent(start)) {
      throw Checks.refuse(
          "start", "is not a set that this configuration allows; leave out some of its items");
    }
    if (former != null) {
      catalogue.inherit(former, step.configuration().rounding().isSteady());
    }
    catalogue.price(step.prices(), priced);
    Knapsack knapsack = catalogue.knapsack();
    if (knapsack != null && !Arrays.stream(start).allMatch(new Usage(knapsack)::offer)) {
      throw Checks.refuse(
          "start",
          "costs more than the budget, or has an item with no cost; leave out some of its items, or give their costs");
    }
    return catalogue;
  }

  private static void checkHoldout(Holdout holdout) {
    if (!(holdout.getShare() >= 0 && holdout.getShare() <= 1)) {
      throw Checks.refuse(
          "holdout.share", "is " + holdout.getShare() + "; give 0 to 1, such as 0.1 for a tenth");
    }
    if (holdout.getItems() != null) {
      int count = new EventItems().distinct("holdout.items", holdout.getItems()).length;
      if (count < 1 || count > Display.MAX_PLACES) {
        throw Checks.refuse(
            "holdout.items",
            "has "
                + count
                + " entries; give 1 to "
                + Display.MAX_PLACES
                + ", or leave it out and show your own shelf");
      }
    }
  }

  private static void checkMaxItems(@Nullable Integer maxItems, Constraint constraint, int listed) {
    if (maxItems == null) {
      return;
    }
    if (!constraint.isOpen()) {
      throw Checks.refuse(
          "maxItems", "bounds an open catalogue, and this one is closed; leave it out");
    }
    // How many items a budget buys is not known yet.
    boolean hasSize = constraint.limits() == null || constraint.largestSet() < Quota.UNLIMITED;
    long least = 2 * ((hasSize ? constraint.largestSet() : 1L) + listed);
    if (maxItems < least || maxItems > Catalogue.MAX_ITEMS) {
      throw Checks.refuse(
          "maxItems",
          "is "
              + maxItems
              + "; give from "
              + least
              + " (twice the size and the listed items) to "
              + Catalogue.MAX_ITEMS);
    }
  }
}
