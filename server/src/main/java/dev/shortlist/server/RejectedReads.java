package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

/** Answers with the newest rejections. */
record RejectedReads(RejectedView view, TopicFollower follower) implements Endpoint {
  @Override
  public byte[] answer(Call call) {
    var query = new Query(call, "tenant", "limit");
    follower.checkReady();
    call.sayStale(follower.staleSeconds());
    return view.newest(query.text("tenant"), query.limit()).stream()
        .collect(joining(",", "{\"rejected\":[", "]}"))
        .getBytes(UTF_8);
  }
}
