package dev.shortlist.server;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** The server's own metrics. They name no tenant, and alerts rest on their names. */
final class Metrics implements Endpoint {
  private static final String PREFIX = "shortlist_server_";

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter requests =
      Counter.builder()
          .name(PREFIX + "requests")
          .help("Answers, by route and status.")
          .labelNames("route", "status")
          .withoutExemplars()
          .register(registry);
  private final Histogram seconds =
      Histogram.builder()
          .name(PREFIX + "request_seconds")
          .help("The time from a request's head to its answer.")
          .labelNames("route")
          .classicOnly()
          .classicUpperBounds(0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10)
          .withoutExemplars()
          .register(registry);

  Metrics(List<TopicFollower> followers, ImpressionLog log) {
    GaugeWithCallback.builder()
        .name(PREFIX + "stale_seconds")
        .help("How long ago the server last knew that it had all of a topic.")
        .labelNames("of")
        .callback(
            out ->
                followers.forEach(each -> out.call((double) each.staleSeconds(), each.contents())))
        .register(registry);
    GaugeWithCallback.builder()
        .name(PREFIX + "queued_impressions")
        .help("Impressions that Kafka has yet to confirm.")
        .callback(out -> out.call(log.queued()))
        .register(registry);
    CounterWithCallback.builder()
        .name(PREFIX + "lost_impressions")
        .help("Impressions that did not reach Kafka.")
        .callback(out -> out.call((double) log.lost()))
        .register(registry);
  }

  void answered(@Nullable Route route, int status, long nanos) {
    String path = route == null ? "other" : route.path;
    requests.labelValues(path, String.valueOf(status)).inc();
    seconds.labelValues(path).observe(nanos / 1e9);
  }

  @Override
  public byte[] answer(Call call) throws IOException {
    call.response()
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, PrometheusTextFormatWriter.CONTENT_TYPE);
    var text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, registry.scrape());
    return text.toByteArray();
  }
}
