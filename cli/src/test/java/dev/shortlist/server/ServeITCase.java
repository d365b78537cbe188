package dev.shortlist.server;

import static dev.shortlist.cli.testing.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Decisions;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.Workload;
import dev.shortlist.job.JobOptions;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.core.fs.AutoCloseableRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The packaged {@code serve}, from its own jar and from the launcher, before a real broker and the
 * job.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(180)
class ServeITCase {
  private static final String READ = "read-0123456789abcdef";
  private static final String WRITE = "write-0123456789abcdef";
  private static final String REWARD = "'reward':{'linear':{'a':1}}}";
  private static final String[] JOB = {
    "--current-topic=shortlist.current", "--checkpoint-interval=200ms", "--parallelism=2"
  };

  @TempDir static Path folder;
  private static final AutoCloseableRegistry parts = new AutoCloseableRegistry();
  private static EmbeddedBroker broker;
  private static Cluster cluster;
  private static Client open;
  private static Client guarded;

  @BeforeAll
  static void start() throws Exception {
    broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    parts.registerCloseable(broker);
    broker.createTopics(
        2, "shortlist.events", "shortlist.decisions", "shortlist.rejected", "plain");
    broker.createCompactedTopic(2, JobOptions.CURRENT);
    cluster = new Cluster(folder, broker.bootstrapServers());
    parts.registerCloseable(cluster);
    cluster.submit(null, JOB);
    open =
        serve(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Program.ROOT.resolve("server/target/lib/shortlist-server-standalone.jar")));
    guarded =
        serve(
            List.of(Program.LAUNCHER),
            "--read-token-file",
            Files.writeString(folder.resolve("read"), READ + "\n"),
            "--write-token-file",
            Files.writeString(folder.resolve("write"), WRITE));
  }

  @AfterAll
  static void stop() throws Exception {
    parts.close();
  }

  @Test
  void postedEventsLeadToReplaysLastDecisions() throws Exception {
    Path events = Workload.generated("posted", 5, 30).writeIn(folder);
    Client.Answer posted = open.post(HttpRequest.BodyPublishers.ofFile(events));
    assertThat(posted.status()).isEqualTo(202);
    assertThat(posted.json().get("accepted").asInt()).isEqualTo(155);
    for (var tenant : Decisions.replayed(events).byTenant().entrySet()) {
      String last = tenant.getValue().get(tenant.getValue().size() - 1);
      await(last, () -> open.tenant(tenant.getKey()).text().equals(last));
    }

    JsonNode first = open.get("v1/tenants?prefix=posted&limit=3").json();
    JsonNode second =
        open.get("v1/tenants?prefix=posted&after=" + first.get("next").asText()).json();
    assertThat(first.findValuesAsText("tenant"))
        .containsExactly("posted-0", "posted-1", "posted-2");
    assertThat(second.findValuesAsText("tenant")).containsExactly("posted-3", "posted-4");
    assertThat(second.get("next").isNull()).isTrue();
    assertThat(open.get("v1/tenants?limit=0").status()).isEqualTo(400);
  }

  @Test
  void anyNameIsFoundAndItsTagChangesWhenItIsMadeAnew() throws Exception {
    List<String> names = List.of("a/b", "50% + 1;x?y#z", "店 \\\\", "//", "a/../../b", "\\u0001");
    for (String name : names) {
      open.post("{'tenant':'" + name + "'," + REWARD);
    }
    for (String name : names) {
      awaitTenant(new ObjectMapper().readTree('"' + name + '"').asText());
    }
    String tag = open.tenant("a/b").header("ETag");
    assertThat(open.tenant("a/b", "If-None-Match", tag).status()).isEqualTo(304);

    open.post("{'tenant':'a/b','remove':{}}");
    await("the tombstone", () -> open.tenant("a/b").status() == 404);
    open.post("{'tenant':'a/b','reward':{'linear':{'other':1}}}");
    awaitTenant("a/b");
    assertThat(open.tenant("a/b", "If-None-Match", tag).status()).isEqualTo(200);
  }

  @Test
  void aSetTooLargeForOneRecordIsServedWhole() throws Exception {
    List<String> items =
        IntStream.range(0, 30_000).mapToObj(i -> "a-long-name-for-item-" + i).toList();
    open.post(
        "{'tenant':'cache','configure':{'size':30000,'emit':'changes','items':['"
            + String.join("','", items)
            + "']}}");
    assertThat(awaitTenant("cache").get("items").valueStream().map(JsonNode::asText).toList())
        .isEqualTo(items);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'tenant':'bad','rewrd':{}}                   | rewrd
          {'reward':{}}                                 | tenant
          {'tenant':'bad','reward':{'linear':{'a':-1}}} | reward.linear["a"]
          {'tenant':'bad','impression':{'items':['a']}} | id
          tenant=bad                                    | ``
          """)
  void oneBadLineIsNamedAndNoneIsSent(String line, String field) throws Exception {
    String good = "{'tenant':'before " + field.length() + "'," + REWARD;
    Client.Answer answer = open.post(good + "\n\n" + line + "\n" + good);
    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.json().get("line").asInt()).isEqualTo(3);
    assertThat(answer.json().get("field").asText()).isEqualTo(field);

    open.post(good.replace("'reward'", "'id':'alone','reward'"));
    JsonNode decision = awaitTenant("before " + field.length());
    assertThat(decision.get("cause").asText()).isEqualTo("alone");
    assertThat(decision.get("sequence").asInt()).isOne();
  }

  @Test
  void bodiesAreBounded() throws Exception {
    assertThat(open.post(" ").status()).isEqualTo(400);
    assertThat(open.post("{'tenant':'t','remove':{}}\n".repeat(Intake.MOST_EVENTS + 1)).status())
        .isEqualTo(413);
    assertThat(open.raw("POST /v1/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999"))
        .startsWith("HTTP/1.1 413");
    assertThat(
            open.post("{'tenant':'t','remove':{}" + " ".repeat(2 << 20) + "}")
                .json()
                .get("error")
                .asText())
        .contains("max.message.bytes");
    assertThat(open.raw("GET /v1/tenants/%zz HTTP/1.1\r\nHost: localhost"))
        .startsWith("HTTP/1.1 400")
        .contains("{\"error\":");
    assertThat(open.raw("GET /v1/events HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 405");
  }

  @Test
  void eachRightNeedsItsOwnToken() throws Exception {
    String event = "{'tenant':'guarded'," + REWARD;
    assertThat(guarded.post(event).status()).isEqualTo(401);
    assertThat(guarded.post(event, "Authorization", "Bearer " + READ).status()).isEqualTo(401);
    assertThat(guarded.post(event, "Authorization", "Bearer " + WRITE).status()).isEqualTo(202);
    assertThat(guarded.get("v1/tenants").status()).isEqualTo(401);
    assertThat(guarded.tenant("guarded", "Authorization", "Bearer " + WRITE).status())
        .isEqualTo(401);
    assertThat(guarded.get("v1/tenants", "Authorization", "Bearer " + READ).status())
        .isEqualTo(200);
    assertThat(guarded.get("health").status()).isEqualTo(200);
  }

  @Test
  void aForeignOriginOrHostIsRefused() throws Exception {
    String event = "{'tenant':'foreign'," + REWARD;
    assertThat(open.post(event, "Origin", "https://example.com").status()).isEqualTo(403);
    assertThat(open.post(event, "Origin", "null").status()).isEqualTo(403);
    assertThat(open.get("v1/tenants", "Sec-Fetch-Site", "same-site").status()).isEqualTo(403);
    assertThat(open.raw("GET /v1/tenants HTTP/1.1\r\nHost: 127.0.0.1.example.com"))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void theLivePageWorksInABrowser() throws Exception {
    Path node = Program.ROOT.resolve("cli/src/test/node");
    assumeTrue(
        Program.isInstalled("chromium")
            && Files.isDirectory(node.resolve("node_modules/playwright-core")),
        "needs chromium on the PATH, and 'npm ci' in " + node);
    assertThat(
            Program.run("node", node.resolve("page.js"), open.base(), guarded.base(), READ).lines())
        .containsExactly("ok");
  }

  @Test
  void aCurrentTopicThatIsNotCompactedIsRefused() {
    assertThatThrownBy(() -> cluster.submit(null, "--current-topic=plain"))
        .hasMessageContaining("set its cleanup.policy to compact");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void whileKafkaIsDownReadsGoOnAndSayHowStaleTheyAre() throws Exception {
    String event = "{'tenant':'outage'," + REWARD;
    open.post(event);
    JsonNode before = awaitTenant("outage");
    broker.close();
    await("the outage", () -> !open.get("health").json().get("kafka").asBoolean());

    Client.Answer read = open.tenant("outage");
    assertThat(read.json()).isEqualTo(before);
    assertThat(Long.parseLong(read.header("Shortlist-Stale-Seconds"))).isPositive();
    assertThat(open.get("health").status()).isEqualTo(200);
    assertThat(open.post(event).text()).contains("Kafka does not answer, and nothing was sent");

    broker.restart();
    await("Kafka", () -> open.get("health").json().get("kafka").asBoolean());
    assertThat(open.post(event).status()).isEqualTo(202);
    await("the next decision", () -> open.tenant("outage").json().get("sequence").asInt() == 2);
  }

  private static JsonNode awaitTenant(String name) throws Exception {
    await(name, () -> open.tenant(name).status() == 200);
    return open.tenant(name).json();
  }

  private static Client serve(List<?> launcher, Object... options) throws Exception {
    var command = new ArrayList<Object>(launcher);
    command.addAll(
        List.of("serve", "--http-port", 0, "--bootstrap-servers", broker.bootstrapServers()));
    command.addAll(List.of(options));
    Program program =
        Program.start(Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"), command.toArray());
    parts.registerCloseable(program);
    return new Client(URI.create(program.awaitOutput("serving on (\\S+)\n").group(1)));
  }
}
