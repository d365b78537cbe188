package dev.shortlist.benchmarks.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.Sheet;
import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.StopSignal;
import dev.shortlist.common.kafka.CurrentKeys;
import dev.shortlist.common.kafka.SnapshotRecords;
import dev.shortlist.schema.Decision;
import dev.shortlist.server.Access;
import dev.shortlist.server.Service;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.KeyFormat;
import dev.shortlist.server.kafka.TopicWriter;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** Reads and ranks a second from {@code serve}, beside a real broker. It needs wrk. */
public final class ServeBenchmark {
  private static final List<String> SECTIONS = List.of("reads", "ranks");
  private static final int TENANTS = 10_000;
  private static final int VISITORS = 10_000;
  private static final int RECORD_BYTES = 900_000;

  private ServeBenchmark() {}

  public static void main(String[] args) throws Exception {
    List<String> chosen = args.length == 0 ? SECTIONS : List.of(args);
    if (!SECTIONS.containsAll(chosen)) {
      System.err.println("usage: benchmarks/run serve [reads] [ranks]");
      System.exit(2);
    }
    Path folder = Files.createTempDirectory("shortlist-benchmark");
    try (var stop = StopSignal.install();
        var broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
        var service = new Service(Access.loopback(), 0)) {
      broker.createTopics(1, "events", "current", "snapshots");
      var brokers = new Brokers(broker.bootstrapServers());
      byte[] decision = writeDecisions(brokers);
      var shop = new LearnedShop();
      if (chosen.contains("ranks")) {
        writeSnapshot(brokers, shop.learn());
      }
      service.start(
          new Service.Topics(brokers, "events", "current", "snapshots", null, null, KeyFormat.TEXT),
          stop,
          new PrintWriter(System.err, true, UTF_8));
      if (chosen.contains("reads")) {
        List<String> reads =
            IntStream.rangeClosed(1, TENANTS)
                .mapToObj(tenant -> Wrk.call("GET", "/v1/tenants/" + tenant, ""))
                .toList();
        Wrk.compare("Reads of " + TENANTS + " tenants", service.address(), reads, decision, folder);
      }
      if (chosen.contains("ranks")) {
        rank(service.address(), shop, folder);
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static void rank(URI serve, LearnedShop shop, Path folder) throws Exception {
    String path = "/v1/rank/" + LearnedShop.TENANT;
    String answer =
        ask(
            HttpRequest.newBuilder(serve.resolve(path))
                .POST(HttpRequest.BodyPublishers.ofString(shop.visitor())));
    List<String> ranks =
        Stream.generate(() -> Wrk.call("POST", path, shop.visitor())).limit(VISITORS).toList();
    Wrk.compare("Ranks, each one logged,", serve, ranks, answer.getBytes(UTF_8), folder);
    // The figure counts only if no impression was lost.
    Sheet.row("health", "%s", ask(HttpRequest.newBuilder(serve.resolve("/health"))));
  }

  private static String ask(HttpRequest.Builder request) throws Exception {
    return HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  /** Writes a decision for each tenant, and returns one as JSON. */
  private static byte[] writeDecisions(Brokers brokers) throws InterruptedException {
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

  private static void writeSnapshot(Brokers brokers, byte[] whole) throws InterruptedException {
    try (TopicWriter writer = TopicWriter.open(brokers, "snapshots")) {
      int part = 1;
      for (byte[] value : SnapshotRecords.values(LearnedShop.TENANT, 1, 1, whole, RECORD_BYTES)) {
        writer.send(CurrentKeys.of(LearnedShop.TENANT, part++), value, "a snapshot");
      }
      writer.flush();
    }
  }
}
