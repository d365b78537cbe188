package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.codec.internal.Names;

/** The {@code costs} of one event: for some entries of a list of its ids. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Prices(Names ids, int[] entries, double[] values) {
  public static final Prices NONE = new Prices(new Ids(0), new int[0], new double[0]);
}
