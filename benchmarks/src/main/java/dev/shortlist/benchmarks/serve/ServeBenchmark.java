package dev.shortlist.benchmarks.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.StopSignal;
import dev.shortlist.schema.Decision;
import dev.shortlist.server.Access;
import dev.shortlist.server.Service;
import dev.shortlist.server.WebServer;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicWriter;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.util.FileUtils;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Reads a second from {@code serve}, beside the same server returning a constant. It needs wrk. */
public final class ServeBenchmark {
  private static final int TENANTS = 10_000;
  private static final int TURNS = 4;
  private static final String SCRIPT =
      """
      local reads = {}
      function init() for i = 1, %1$d do reads[i] = wrk.format("GET", "/v1/tenants/" .. i) end end
      function request() return reads[math.random(%1$d)] end
      function done(all, latency)
        print("result", 1e6 * all.requests / all.duration, latency:percentile(99) / 1e3, all.errors.status)
      end
      """;

  private record Figures(double perSecond, double p99) {}

  private ServeBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("shortlist-benchmark");
    try (var stop = StopSignal.install();
        var broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
        var service = new Service(Access.loopback(), 0);
        var constant = new WebServer(Access.loopback(), 0)) {
      broker.createTopics(1, "events", "current");
      var brokers = new Brokers(broker.bootstrapServers());
      constant.start(answering(fill(brokers)));
      service.start(
          new Service.Topics(brokers, "events", "current", null, KeyFormat.TEXT),
          stop,
          new PrintWriter(System.err, true, UTF_8));
      Path script = Files.writeString(folder.resolve("reads.lua"), SCRIPT.formatted(TENANTS));
      Sheet.heading(
          "Reads of " + TENANTS + " tenants over 32 connections; the first turn warms up");
      for (int turn = 0; turn < TURNS; turn++) {
        Figures limit = load("constant", constant.address(), script);
        Figures own = load("serve", service.address(), script);
        Sheet.row(
            "ratio",
            "%.2f of the reads, %.2f of the p99",
            own.perSecond / limit.perSecond,
            own.p99 / limit.p99);
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  /** Writes a decision for each tenant, and returns one as JSON. */
  private static byte[] fill(Brokers brokers) throws InterruptedException {
    var tenant = new Tenant("0", TenantSettings.standard());
    Decision decision =
        ((Result.Accepted) tenant.apply(new StandardLoad(StandardLoad.ITEMS).next()))
            .decisions()
            .get(0);
    var codec = new DecisionCodec();
    try (TopicWriter writer = TopicWriter.open(brokers, "current")) {
      for (int i = 1; i <= TENANTS; i++) {
        decision.setTenant(Integer.toString(i));
        writer.send(decision.getTenant(), codec.encode(decision, Format.AVRO), "a decision");
      }
      writer.flush();
    }
    return codec.encode(decision, Format.JSON);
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
      throw new IOException("wrk failed, or some reads did:\n" + output);
    }
    var figures =
        new Figures(Double.parseDouble(result.group(1)), Double.parseDouble(result.group(2)));
    Sheet.row(name, "%,.0f reads/s, p99 %.1f ms", figures.perSecond, figures.p99);
    return figures;
  }
}
