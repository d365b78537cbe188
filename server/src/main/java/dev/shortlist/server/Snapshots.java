package dev.shortlist.server;

/** Finds the snapshot that a call asks for, and says how stale it is. */
record Snapshots(SnapshotView view, TopicFollower follower, CurrentView sets) {
  SnapshotView.Entry find(Call call) {
    follower.checkReady();
    SnapshotView.Entry entry = view.find(call.tenant());
    if (entry == null) {
      follower.checkComplete();
      throw sets.missing(
          call.tenant(),
          "snapshot; a job with --snapshot-topic writes one a moment after the tenant's first event");
    }
    call.sayStale(Math.max(follower.staleSeconds(entry.partition), entry.overdueSeconds()));
    return entry;
  }
}
