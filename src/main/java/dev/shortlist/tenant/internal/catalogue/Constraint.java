package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.budget.internal.Limits;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.Matroid;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The part of a {@code configure} that says which items there are, and which sets are allowed. */
public sealed interface Constraint permits GraphConstraint, GroupConstraint {

  /** The group of an id that cannot join. */
  int NO_GROUP = -1;

  /** Returns whether items can join after those that are listed. */
  boolean isOpen();

  /** Returns the group that an unlisted id would join, or {@link #NO_GROUP}. */
  int groupOf(Names ids, int number);

  /**
   * Returns the group of an item that is put, given the group's name or not; or refuses the field.
   */
  default int groupOfPut(String field, Names ids, int number, @Nullable String name) {
    if (name != null) {
      throw new InvalidRecordException(
          field, "is given, but the configuration has no groups; leave it out");
    }
    return 0;
  }

  /** Returns the most items that a set could hold, however large the catalogue. */
  int largestSet();

  /**
   * Returns the most items that a set may take from a group, if that and its size are all that
   * limits it.
   */
  default OptionalInt limit(int group) {
    return OptionalInt.empty();
  }

  /** Returns whether it allows a set beyond any {@link #limit}, whatever is excluded. */
  default boolean allows(int[] set) {
    return true;
  }

  /** Returns null unless there is a budget, which the matroid knows nothing of. */
  default @Nullable Limits limits() {
    return null;
  }

  /** Returns the matroid over items in these groups. An open constraint's can grow. */
  Matroid matroid(int[] groups);
}
