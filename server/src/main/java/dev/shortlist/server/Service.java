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
import org.jspecify.annotations.Nullable;

/** The HTTP front of one deployment. It keeps nothing but a copy of the current topic. */
public final class Service implements AutoCloseable {
  private static final Duration POST_PATIENCE = Duration.ofSeconds(10);

  /** Where the deployment's records are, and how to read and key them. */
  public record Topics(
      Brokers brokers,
      String events,
      String current,
      @Nullable SchemaRegistry registry,
      KeyFormat keys) {}

  private final Access access;
  private final WebServer server;
  private @Nullable TopicWriter writer;
  private @Nullable TopicFollower follower;

  /** Takes the port, so that a busy one is found before anything slow starts. */
  public Service(Access access, int port) {
    this.access = access;
    server = new WebServer(access, port);
  }

  /** Starts to answer, and returns once it has read the current topic. */
  public void start(Topics topics, StopSignal stop, PrintWriter err) throws Exception {
    writer = TopicWriter.open(topics.brokers, topics.events, POST_PATIENCE);
    var view = new CurrentView(new DecisionCodec(topics.registry));
    follower =
        new TopicFollower(
            TopicReader.open(topics.brokers, topics.current),
            view,
            warning -> err.println("shortlist: " + warning));
    follower.start();
    var intake =
        new Intake(
            writer, topics.keys.writer(topics.registry, topics.events), follower::reachesKafka);
    var reads = new TenantReads(view, follower);
    var health = new Health(follower);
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
                }));
    while (!follower.isReady()) {
      stop.sleep(Duration.ofMillis(20));
    }
  }

  public URI address() {
    return server.address();
  }

  /** Stops the server first, so that no request meets a closed client. It may be called twice. */
  @Override
  public void close() throws Exception {
    try (var closedLast = writer;
        var closedSecond = follower) {
      writer = null;
      follower = null;
      server.close();
    }
  }
}
