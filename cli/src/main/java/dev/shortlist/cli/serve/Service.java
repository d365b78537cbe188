package dev.shortlist.cli.serve;

import dev.shortlist.cli.CommandException;
import dev.shortlist.cli.StopSignal;
import dev.shortlist.cli.kafka.Brokers;
import dev.shortlist.cli.kafka.KeyFormat;
import dev.shortlist.cli.kafka.TopicReader;
import dev.shortlist.cli.kafka.TopicWriter;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.job.JobOptions;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import org.apache.flink.core.fs.AutoCloseableRegistry;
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
      KeyFormat keys) {
    /** Those of a job in this process. */
    public static Topics of(JobOptions job) {
      String current =
          job.currentTopic()
              .orElseThrow(
                  () ->
                      new CommandException(
                          "--http-port needs a current topic; give --current-topic"));
      return new Topics(
          new Brokers(job.bootstrapServers()),
          job.eventsTopic(),
          current,
          job.registry().client(),
          KeyFormat.TEXT);
    }
  }

  // Closed last to first.
  private final AutoCloseableRegistry parts = new AutoCloseableRegistry();
  private final Access access;
  private final WebServer server;

  /** Takes the port, so that a busy one is found before anything slow starts. */
  public Service(Access access, int port) {
    this.access = access;
    server = new WebServer(access, port);
  }

  /** Starts to answer, and returns once it has read the current topic. */
  public void start(Topics topics, StopSignal stop, PrintWriter err) throws Exception {
    TopicWriter writer = TopicWriter.open(topics.brokers, topics.events, POST_PATIENCE);
    parts.registerCloseable(writer);
    var view = new CurrentView(new DecisionCodec(topics.registry));
    var follower =
        new TopicFollower(
            TopicReader.open(topics.brokers, topics.current),
            view,
            warning -> err.println("shortlist: " + warning));
    parts.registerCloseable(follower);
    follower.start();
    var intake = new Intake(writer, topics.keys.writer(topics.registry, topics.events));
    server.start(new Api(access, view, follower, intake, LivePage.load()));
    while (!follower.isReady()) {
      stop.sleep(Duration.ofMillis(20));
    }
  }

  public URI address() {
    return server.address();
  }

  @Override
  public void close() throws Exception {
    try (parts) {
      server.close();
    }
  }
}
