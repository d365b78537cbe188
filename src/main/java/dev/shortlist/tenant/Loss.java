package dev.shortlist.tenant;

/** A way in which something that a tenant accepted comes to nothing. */
public enum Loss {
  /** Another click on an item of the same impression. What a click leads to is a conversion. */
  REPEATED_CLICK,
  /** A click whose impression is no longer among the newest {@code awaitClicks}. */
  LATE_CLICK,
  /** A click whose impression never came, or is so old that nothing is known of it. */
  UNMATCHED_CLICK,
  /** A conversion whose click is no longer among the newest {@code awaitConversions}. */
  LATE_CONVERSION,
  /** A conversion whose click never counted, or is so old that nothing is known of it. */
  UNMATCHED_CONVERSION,
  /** An item that a full open catalogue had to forget. */
  FORGOTTEN_ITEM
}
