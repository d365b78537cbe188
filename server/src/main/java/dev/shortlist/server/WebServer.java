package dev.shortlist.server;

import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty, with the limits that docs/http.md states. */
public final class WebServer implements AutoCloseable {
  private static final int MOST_CONNECTIONS = 2_000;
  private static final int MOST_THREADS = 200;
  private static final int MOST_HEADER_BYTES = 16 << 10;
  private static final Duration IDLE = Duration.ofSeconds(30);
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(15);

  private final Server server = new Server(new QueuedThreadPool(MOST_THREADS));
  private final ServerConnector connector;

  /** Takes the port at once, or any free one for 0, and answers only after {@link #start}. */
  public WebServer(Access access, int port) {
    if (port < 0 || port > 65_535) {
      throw new CommandException("--http-port is " + port + "; give a number from 0 to 65535");
    }
    var http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(MOST_HEADER_BYTES);
    // A tenant's name may hold any character, and no path is ever mapped to a file.
    http.setUriCompliance(UriCompliance.UNSAFE);
    connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost(access.address().getHostAddress());
    connector.setPort(port);
    connector.setIdleTimeout(IDLE.toMillis());
    connector.setAcceptQueueSize(MOST_CONNECTIONS / 4);
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server));
    server.setErrorHandler(Api::handleError);
    server.setStopTimeout(LAST_ANSWERS.toMillis());
    try {
      connector.open();
    } catch (IOException e) {
      throw new CommandException(
          "cannot listen on %s:%d (%s); stop what uses that port, or choose another --http-port"
              .formatted(connector.getHost(), port, ErrorLine.of(e)),
          e);
    }
  }

  public void start(Handler handler) throws Exception {
    server.setHandler(handler);
    server.start();
  }

  public URI address() {
    return URI.create(
        "http://"
            + HostPort.normalizeHost(connector.getHost())
            + ":"
            + connector.getLocalPort()
            + "/");
  }

  /** Lets the requests that are under way end first. */
  @Override
  public void close() throws Exception {
    try (connector) {
      server.stop();
    }
  }
}
