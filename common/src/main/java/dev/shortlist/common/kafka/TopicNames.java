package dev.shortlist.common.kafka;

/** The topics' default names. */
public final class TopicNames {
  public static final String EVENTS = "shortlist.events";
  public static final String DECISIONS = "shortlist.decisions";
  public static final String REJECTED = "shortlist.rejected";
  public static final String CURRENT = "shortlist.current";
  public static final String SNAPSHOTS = "shortlist.snapshots";

  private TopicNames() {}
}
