package dev.shortlist.cli.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/**
 * A loopback port for another process that must be told its port in advance.
 *
 * <p>An open connection holds the port, and nothing listens on it. So the system gives it to nobody
 * who asks for any free port, while a server that names it can bind it, also after a restart.
 */
public final class ReservedPort implements AutoCloseable {
  private final Socket client;
  private final Socket holder;

  public ReservedPort() throws IOException {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      client = new Socket(listener.getInetAddress(), listener.getLocalPort());
      holder = listener.accept();
    }
  }

  public int number() {
    return holder.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    client.close();
    holder.close();
  }
}
