package dev.shortlist.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.Shortlist;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.job.JobOptions;
import dev.shortlist.schema.Decision;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Decisions as JSON lines, by tenant: only the order within a tenant is defined. */
public record Decisions(Map<String, List<String>> byTenant) {
  public static Decisions of(List<String> lines) {
    var codec = new DecisionCodec();
    return new Decisions(
        lines.stream().collect(groupingBy(line -> codec.decode(line.getBytes(UTF_8)).getTenant())));
  }

  /** What {@code replay} gives for a file with no bad event. */
  public static Decisions replayed(Path events) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Shortlist.run(new PrintWriter(out), new PrintWriter(err), "replay", events.toString());
    return of(new Program.Result(status, out.toString(), err.toString()).lines());
  }

  public int count() {
    return byTenant.values().stream().mapToInt(List::size).sum();
  }

  /**
   * Asserts that, for these tenants, the broker comes to hold exactly these committed decisions. It
   * reads on for a while after the last, to catch a duplicate.
   */
  public void assertCommittedAt(String bootstrapServers) throws InterruptedException {
    assertCommittedAt(new Brokers(bootstrapServers));
  }

  public void assertCommittedAt(Brokers brokers) throws InterruptedException {
    assertSameAs(read(brokers, "shortlist.decisions", count(), 2));
  }

  /** Asserts the same of any topic, but returns at the last: for a step that others follow. */
  public void awaitAt(String bootstrapServers, String topic) throws InterruptedException {
    assertSameAs(read(bootstrapServers, topic, count(), 0));
  }

  /** Waits until the current topic has each tenant's last set, under its last sequence. */
  public void awaitCurrentAt(Brokers brokers) throws Exception {
    var codec = new DecisionCodec();
    Map<String, String> expected = new TreeMap<>();
    byTenant.forEach(
        (tenant, lines) -> {
          Set<String> set = new TreeSet<>();
          for (String line : lines) {
            Decision decision = codec.decode(line.getBytes(UTF_8));
            decision.getRemoved().forEach(set::remove);
            set.addAll(decision.getAdded());
            expected.put(tenant, set.isEmpty() ? "" : decision.getSequence() + " " + set);
          }
        });
    expected.values().removeIf(String::isEmpty);
    Map<String, String> found = new TreeMap<>();
    try (var reader = TopicReader.open(brokers, JobOptions.CURRENT)) {
      for (long start = System.nanoTime();
          !found.equals(expected) && System.nanoTime() - start < SECONDS.toNanos(60); ) {
        for (var record : reader.poll()) {
          String tenant = new String(record.key(), UTF_8);
          Decision decision = record.value() == null ? null : codec.decode(record.value());
          found.remove(tenant);
          if (decision != null && !decision.getItems().isEmpty() && byTenant.containsKey(tenant)) {
            found.put(tenant, decision.getSequence() + " " + new TreeSet<>(decision.getItems()));
          }
        }
      }
    }
    assertThat(found).isEqualTo(expected);
  }

  /** Reads these tenants' committed decisions, until there are enough and no more have come. */
  public Decisions read(String bootstrapServers, String topic, int enough, int quietSeconds)
      throws InterruptedException {
    return read(new Brokers(bootstrapServers), topic, enough, quietSeconds);
  }

  private Decisions read(Brokers brokers, String topic, int enough, int quietSeconds)
      throws InterruptedException {
    assertThat(byTenant).isNotEmpty();
    var codec = new DecisionCodec();
    var lines = new ArrayList<String>();
    try (var reader = TopicReader.open(brokers, topic)) {
      long last = System.nanoTime();
      while (System.nanoTime() - last
          < SECONDS.toNanos(lines.size() < enough ? 60 : quietSeconds)) {
        for (var record : reader.poll()) {
          if (byTenant.containsKey(new String(record.key(), UTF_8))) {
            lines.add(new String(codec.encode(codec.decode(record.value()), Format.JSON), UTF_8));
            last = System.nanoTime();
          }
        }
      }
    }
    return of(lines);
  }

  /** Compares line by line, so that a failure shows the first difference and not all of both. */
  public void assertSameAs(Decisions actual) {
    assertThat(actual.byTenant.keySet()).isEqualTo(byTenant.keySet());
    byTenant.forEach(
        (tenant, expected) -> {
          List<String> found = actual.byTenant.get(tenant);
          for (int i = 0; i < Math.min(found.size(), expected.size()); i++) {
            assertThat(found.get(i)).isEqualTo(expected.get(i));
          }
          assertThat(found.size()).as("decisions of %s", tenant).isEqualTo(expected.size());
        });
  }
}
