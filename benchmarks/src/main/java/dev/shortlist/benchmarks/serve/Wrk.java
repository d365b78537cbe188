package dev.shortlist.benchmarks.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.server.Access;
import dev.shortlist.server.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Loads {@code serve} with wrk, in turns with the same server returning a constant. */
final class Wrk {
  private static final int TURNS = 4;
  private static final String SCRIPT =
      """
      local calls = {}
      function init() calls = {%s} end
      function request() return calls[math.random(#calls)] end
      function done(all, latency)
        print("result", 1e6 * all.requests / all.duration, latency:percentile(99) / 1e3, all.errors.status)
      end
      """;

  private record Figures(double perSecond, double p99) {}

  private Wrk() {}

  /** Returns one request for {@link #compare}. */
  static String call(String method, String path, String body) {
    return "wrk.format('%s', '%s', nil, %s)"
        .formatted(method, path, body.isEmpty() ? "nil" : "'" + body + "'");
  }

  /** Sends these calls at random. The constant should be as long as their answers. */
  static void compare(String what, URI serve, List<String> calls, byte[] constant, Path folder)
      throws Exception {
    Path script =
        Files.writeString(folder.resolve("calls.lua"), SCRIPT.formatted(String.join(",\n", calls)));
    Sheet.heading(what + " over 32 connections; the first turn warms up");
    try (var bare = new WebServer(Access.loopback(), 0)) {
      bare.start(answering(constant));
      for (int turn = 0; turn < TURNS; turn++) {
        Figures limit = load("constant", bare.address(), script);
        Figures own = load("serve", serve, script);
        Sheet.row(
            "ratio",
            "%.2f of the calls, %.2f of the p99",
            own.perSecond / limit.perSecond,
            own.p99 / limit.p99);
      }
    }
  }

  private static Handler answering(byte[] body) {
    return new Handler.Abstract() {
      @Override
      public boolean handle(Request request, Response response, Callback callback) {
        response.getHeaders().put("Content-Type", "application/json");
        response.write(true, ByteBuffer.wrap(body), callback);
        return true;
      }
    };
  }

  private static Figures load(String name, URI address, Path script) throws IOException {
    Process wrk =
        new ProcessBuilder(
                "wrk", "-t1", "-c32", "-d8s", "-s", script.toString(), address.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(wrk.getInputStream().readAllBytes(), UTF_8);
    Matcher result = Pattern.compile("result\\s+(\\S+)\\s+(\\S+)\\s+0\\n").matcher(output);
    if (!result.find()) {
      throw new IOException("wrk failed, or some calls did:\n" + output);
    }
    var figures =
        new Figures(Double.parseDouble(result.group(1)), Double.parseDouble(result.group(2)));
    Sheet.row(name, "%,.0f calls/s, p99 %.1f ms", figures.perSecond, figures.p99);
    return figures;
  }
}
