package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.util.IOUtils;

/** The only interface that the embedded servers listen on. */
public final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Returns new settings that keep a Flink mini cluster on loopback, on any free ports. */
  public static Configuration flinkSettings() {
    var settings = new Configuration();
    for (String key :
        List.of(
            "jobmanager.bind-host",
            "jobmanager.rpc.address",
            "taskmanager.bind-host",
            "taskmanager.host",
            "rest.bind-address",
            "rest.address")) {
      settings.setString(key, HOST);
    }
    settings.setString("rest.bind-port", "0");
    return settings;
  }

  /** Returns a cluster of one task manager, not yet started, for such settings. */
  public static MiniCluster flinkCluster(Configuration settings, int slots) {
    return new MiniCluster(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(settings)
            .setCommonBindAddress(HOST)
            .setNumSlotsPerTaskManager(slots)
            .build());
  }

  /** Binds the port, or any free one for 0. A port that is taken gives a clear message at once. */
  @SuppressWarnings("AddressSelection") // A literal, and the very one that the clients are told.
  static ServerSocketChannel listen(int port) {
    if (port < 0 || port > 65_535) {
      throw new CommandException(port + " is not a port; give a number from 0 to 65535");
    }
    ServerSocketChannel socket = null;
    try {
      socket = ServerSocketChannel.open();
      return socket.bind(new InetSocketAddress(HOST, port));
    } catch (IOException e) {
      IOUtils.closeQuietly(socket);
      throw new CommandException(
          "cannot listen on %s:%d (%s); stop what uses that port, or choose another"
              .formatted(HOST, port, e.getMessage()),
          e);
    }
  }
}
