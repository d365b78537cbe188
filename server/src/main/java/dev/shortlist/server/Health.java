package dev.shortlist.server;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Answers whether the server has caught up with its topics, and whether it loses impressions. */
final class Health implements Endpoint {
  private final List<TopicFollower> followers;
  private final BooleanSupplier reachesKafka;
  private final ImpressionLog log;

  private record Report(
      boolean ready,
      boolean kafka,
      long staleSeconds,
      List<String> problems,
      int queuedImpressions,
      long lostImpressions) {}

  Health(List<TopicFollower> followers, BooleanSupplier reachesKafka, ImpressionLog log) {
    this.followers = followers;
    this.reachesKafka = reachesKafka;
    this.log = log;
  }

  boolean isReady() {
    return followers.stream().allMatch(TopicFollower::isReady);
  }

  @Override
  public byte[] answer(Call call) {
    var report =
        new Report(
            isReady(),
            reachesKafka.getAsBoolean(),
            followers.stream().mapToLong(TopicFollower::staleSeconds).max().orElseThrow(),
            followers.stream()
                .map(TopicFollower::problem)
                .filter(Objects::nonNull)
                .distinct()
                .toList(),
            log.queued(),
            log.lost());
    call.response().setStatus(report.ready ? 200 : 503);
    return Call.json(report);
  }
}
