package dev.shortlist.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A schema registry on loopback that holds one schema: the last that was registered. */
final class FixedRegistry implements AutoCloseable {
  private final HttpServer server;
  // A registration's body is also the answer to a question for its id.
  private volatile byte[] schema = new byte[0];

  FixedRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          byte[] answer =
              call.getRequestURI().getPath().startsWith("/schemas") ? schema : "[]".getBytes(UTF_8);
          if (call.getRequestMethod().equals("POST")) {
            schema = call.getRequestBody().readAllBytes();
            answer = "{\"id\":1}".getBytes(UTF_8);
          }
          call.sendResponseHeaders(200, answer.length);
          call.getResponseBody().write(answer);
          call.close();
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
