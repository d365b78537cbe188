package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.matroid.GeneralMatroid;
import dev.shortlist.matroid.Matroid;

/** {@code forest} or {@code slots}, with an optional {@code size}. Its items are all listed. */
public record GraphConstraint(GeneralMatroid sets) implements Constraint {
  @Override
  public boolean isOpen() {
    return false;
  }

  @Override
  public int groupOf(Names ids, int number) {
    return NO_GROUP;
  }

  @Override
  public int largestSet() {
    return sets.rank();
  }

  @Override
  public boolean allows(int[] set) {
    return sets.isIndependent(set);
  }

  @Override
  public Matroid matroid(int[] groups) {
    return sets.truncated(sets.rank());
  }
}
