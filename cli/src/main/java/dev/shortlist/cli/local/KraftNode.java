package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.slf4j.LoggerFactory;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Kafka's controller and broker, joined as {@link KafkaRaftServer} joins them, but on sockets that
 * are bound already. The settings must name the controller's port before it starts, so Kafka cannot
 * choose it. And a port that was found free and then let go may be taken before Kafka binds it.
 */
final class KraftNode implements AutoCloseable {
  private final Map<String, ServerSocketChannel> listeners;
  private final BrokerServer broker;
  private final ControllerServer controller;

  /** Takes the settings of a formatted folder, and a socket for each listener's name. */
  KraftNode(KafkaConfig config, Map<String, ServerSocketChannel> listeners) {
    this.listeners = listeners;
    var stored = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(getClass()), "");
    var shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            this::handOver);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  /** Returns once the broker serves clients. */
  void start() {
    controller.startup();
    broker.startup();
  }

  /** No request of a client does this. */
  void rollSegments(String topic, long beforeMillis) {
    for (UnifiedLog log : CollectionConverters.asJava(broker.logManager().logsByTopic(topic))) {
      LogSegment open = log.activeSegment();
      if (open.size() > 0 && open.timeWaitedForRoll(beforeMillis, beforeMillis) > 0) {
        try {
          log.roll();
        } catch (IOException e) {
          throw new CommandException(
              "cannot close a segment of " + topic + ": " + ErrorLine.of(e), e);
        }
      }
    }
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }

  private ServerSocketChannel handOver(
      String listener, InetSocketAddress address, int backlog, int bufferBytes) throws IOException {
    ServerSocketChannel socket = Objects.requireNonNull(listeners.get(listener), listener);
    socket.configureBlocking(false);
    if (bufferBytes > 0) {
      socket.socket().setReceiveBufferSize(bufferBytes);
    }
    return socket;
  }
}
