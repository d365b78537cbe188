package dev.shortlist.server;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.common.StopSignal;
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
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The HTTP front of one deployment. All that it serves, it reads from topics. */
public final class Service implements AutoCloseable {
  private static final Duration POST_PATIENCE = Duration.ofSeconds(10);
  // With the last answers, this fits into the 30 s that a stop may take.
  private static final Duration LAST_IMPRESSIONS = Duration.ofSeconds(10);

  /**
   * Where the deployment's records are, and how to read and key them.
   *
   * @param snapshots null where the deployment has none, and so cannot rank
   */
  public record Topics(
      Brokers brokers,
      String events,
      String current,
      @Nullable String snapshots,
      @Nullable SchemaRegistry registry,
      KeyFormat keys) {}

  private final Access access;
  private final WebServer server;
  private final Deque<AutoCloseable> clients = new ArrayDeque<>();
  private final List<TopicFollower> followers = new ArrayList<>();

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
    var current = follow("sets", TopicReader.open(brokers, topics.current), sets, warnings);
    Function<String, byte[]> keys = topics.keys.writer(topics.registry, topics.events);
    var log = own(new ImpressionLog(brokers, topics.events, keys, LAST_IMPRESSIONS, warnings));

    Endpoint rank;
    if (topics.snapshots == null) {
      rank = RankCalls.OFF;
    } else {
      var view = new SnapshotView();
      TopicReader reader = TopicReader.open(brokers, topics.snapshots);
      rank = new RankCalls(access, view, follow("snapshots", reader, view, warnings), log);
    }
    var intake = new Intake(writer, keys, current::reachesKafka);
    var reads = new TenantReads(sets, current);
    var health = new Health(followers, current::reachesKafka, log);
    var page = LivePage.load();
    server.start(
        new Api(
            access,
            route ->
                switch (route) {
                  case PAGE -> page;
                  case HEALTH -> health;
                  case TENANTS -> reads::page;
                  case TENANT -> reads::one;
                  case EVENTS -> intake;
                  case RANK -> rank;
                }));
    while (!health.isReady()) {
      stop.sleep(Duration.ofMillis(20));
    }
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

  private TopicFollower follow(
      String contents, TopicReader reader, TopicFollower.View view, Consumer<String> warnings) {
    var follower = own(new TopicFollower(contents, reader, view, warnings));
    followers.add(follower);
    follower.start();
    return follower;
  }

  private <T extends AutoCloseable> T own(T client) {
    clients.add(client);
    return client;
  }
}
