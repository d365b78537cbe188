package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.Matroid;

/** The part of a {@code configure} that says which items there are, and which sets are allowed. */
public sealed interface Constraint permits GraphConstraint, GroupConstraint {

  /** The group of an id that cannot join. */
  int NO_GROUP = -1;

  /** Returns whether items can join after those that are listed. */
  boolean isOpen();

  /** Returns the group that an unlisted id would join, or {@link #NO_GROUP}. */
  int groupOf(Names ids, int number);

  /** Returns the most items that a set could hold, however large the catalogue. */
  int largestSet();

  /** Returns the matroid over items in these groups. An open constraint's can grow. */
  Matroid matroid(int[] groups);
}
