package dev.shortlist.cli.local;

import dev.shortlist.common.CommandException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import org.apache.flink.configuration.Configuration;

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

  /**
   * Returns the port if it is free, or any free port for 0. Asking first gives a clear message at
   * once, where a server that cannot bind fails late and obscurely.
   */
  @SuppressWarnings("AddressSelection") // A literal, and the very one that the servers bind.
  static int freePort(int port) {
    if (port < 0 || port > 65_535) {
      throw new CommandException(port + " is not a port; give a number from 0 to 65535");
    }
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(HOST, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new CommandException(
          "cannot listen on %s:%d (%s); stop what uses that port, or choose another"
              .formatted(HOST, port, e.getMessage()),
          e);
    }
  }
}
