package dev.shortlist.server;

import java.io.IOException;

/** Answers whether the server has caught up. */
final class Health implements Endpoint {
  private final TopicFollower current;

  private record Report(boolean ready, boolean kafka, long staleSeconds) {}

  Health(TopicFollower current) {
    this.current = current;
  }

  @Override
  public byte[] answer(Call call) throws IOException {
    var report = new Report(current.isReady(), current.reachesKafka(), current.staleSeconds());
    call.response().setStatus(report.ready ? 200 : 503);
    return Call.json(report);
  }
}
