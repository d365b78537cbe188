package dev.shortlist.server;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.common.StopSignal;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.server.kafka.TopicWriter;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The HTTP front of one deployment. All that it serves, it reads from topics. */
public final class Service implements AutoCloseable {
  private static final Duration POST_PATIENCE = Duration.ofSeconds(10);
  // With the last answers, this fits into the 30 s that a stop may take.
  private static final Duration LAST_IMPRESSIONS = Duration.ofSeconds(10);

  // The job writes to its compacted topics just before a checkpoint, and commits when that is done.
  // Its transactions on the rejected topic span a whole interval.
  private static final Duration LONGEST_CHECKPOINT = Duration.ofSeconds(30);
  private static final Duration LONGEST_INTERVAL = Duration.ofMinutes(15);
  private static final int MOST_NOTES = 20;

  /**
   * Where the deployment's records are, and how to read and key them.
   *
   * @param snapshots null where the deployment has none, and so cannot rank
   * @param rejected null where the server may not read it
   */
  public record Topics(
      Brokers brokers,
      String events,
      String current,
      @Nullable String snapshots,
      @Nullable String rejected,
      @Nullable SchemaRegistry registry,
      KeyFormat keys) {}

  private final Access access;
  private final WebServer server;
  private final Deque<AutoCloseable> clients = new ArrayDeque<>();
  private final List<TopicFollower> followers = new ArrayList<>();
  private final Map<String, List<StatusReads.Note>> notes = new ConcurrentHashMap<>();

  /** Takes the port, so that a busy one is found before anything slow starts. */
  public Service(Access access, int port) {
    this.access = access;
    server = new WebServer(access, port);
  }

  /** Starts to answer, and returns once it has read its topics. */
  public void start(Topics topics, StopSignal stop, PrintWriter err) throws Exception {
    Consumer<String> warnings = warning -> err.println("shortlist: " + warning);
    Brokers brokers = topics.brokers;
    var writer = own(TopicWriter.open(brokers, topics.events, POST_PATIENCE));
    var sets = new CurrentView(new DecisionCodec(topics.registry));
    var current =
        follow(
            "sets", TopicReader.open(brokers, topics.current), sets, LONGEST_CHECKPOINT, warnings);
    Function<String, byte[]> keys = topics.keys.writer(topics.registry, topics.events);
    var log = own(new ImpressionLog(brokers, topics.events, keys, LAST_IMPRESSIONS, warnings));
    Map<Route, Endpoint> endpoints = new EnumMap<>(Route.class);
    if (topics.snapshots != null) {
      var view = new SnapshotView();
      var reader = TopicReader.open(brokers, topics.snapshots);
      var snapshots =
          new Snapshots(
              view, follow("snapshots", reader, view, LONGEST_CHECKPOINT, warnings), sets);
      var reads = new StatusReads(snapshots, notes);
      endpoints.put(Route.RANK, new RankCalls(access, snapshots, log));
      endpoints.put(Route.STATUS, reads::status);
      endpoints.put(Route.ITEMS, reads::items);
    }
    // Visitors need not wait for the rejections.
    var health = new Health(List.copyOf(followers), current::reachesKafka, log);
    if (topics.rejected != null) {
      var view = new RejectedView();
      var reader = TopicReader.open(brokers, topics.rejected);
      endpoints.put(
          Route.REJECTED,
          new RejectedReads(view, follow("rejections", reader, view, LONGEST_INTERVAL, warnings)));
    }
    var reads = new TenantReads(sets, current);
    var metrics = new Metrics(followers, log);
    endpoints.put(Route.PAGE, LivePage.load());
    endpoints.put(Route.HEALTH, health);
    endpoints.put(Route.METRICS, metrics);
    endpoints.put(Route.TENANTS, reads::page);
    endpoints.put(Route.TENANT, reads::one);
    endpoints.put(Route.EVENTS, new Intake(writer, keys, current::reachesKafka));
    server.start(
        new Api(
            access, route -> endpoints.getOrDefault(route, Service::lackTopic), metrics, warnings));
    while (!health.isReady()) {
      stop.sleep(Duration.ofMillis(20));
    }
  }

  /** Adds to the notes in a tenant's status. The demo tells so of what it does to its shoppers. */
  public void note(String tenant, long round, String text) {
    notes.merge(
        tenant,
        List.of(new StatusReads.Note(round, text)),
        (older, newest) ->
            Stream.concat(older.stream().skip(older.size() / MOST_NOTES), newest.stream())
                .toList());
  }

  public URI address() {
    return server.address();
  }

  /** Stops the server first, so that no request meets a closed client. It may be called twice. */
  @Override
  public void close() throws Exception {
    // Each client closes after those that came later, even if they throw.
    try (AutoCloseable oldest = clients.poll()) {
      if (oldest == null) {
        server.close();
      } else {
        close();
      }
    }
  }

  private static byte[] lackTopic(Call call) {
    throw new Refusal(
        501,
        call.route() == Route.REJECTED
            ? "the server found no rejected topic; restart it with --rejected-topic, and the right to read that"
            : "there is no snapshot topic; create the compacted topic %s, run the job with --snapshot-topic %<s, and restart this server"
                .formatted(TopicNames.SNAPSHOTS));
  }

  private TopicFollower follow(
      String contents,
      TopicReader reader,
      TopicFollower.View view,
      Duration longestTransaction,
      Consumer<String> warnings) {
    var follower = own(new TopicFollower(contents, reader, view, longestTransaction, warnings));
    followers.add(follower);
    follower.start();
    return follower;
  }

  private <T extends AutoCloseable> T own(T client) {
    clients.add(client);
    return client;
  }
}
