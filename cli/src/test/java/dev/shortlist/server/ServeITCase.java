package dev.shortlist.server;

import static dev.shortlist.cli.testing.Cluster.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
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
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.JobOptions;
import dev.shortlist.server.kafka.Brokers;
import dev.shortlist.server.kafka.TopicReader;
import java.io.ByteArrayOutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.flink.api.common.JobID;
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
import org.junit.jupiter.params.provider.ValueSource;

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
  private static final byte[] IMPRESSION =
      "{\"id\":\"v\",\"impression\":{\"items\":[\"a\"]}}".getBytes(UTF_8);
  private static final String PEEK = "{'peek':true}";
  private static final List<?> OWN_JAR =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java"),
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Xmx256m",
          "-jar",
          Program.ROOT.resolve("server/target/lib/shortlist-server-standalone.jar"));
  private static final String[] JOB = {
    "--current-topic=shortlist.current",
    "--snapshot-topic=shortlist.snapshots",
    "--checkpoint-interval=200ms",
    "--parallelism=2"
  };

  @TempDir static Path folder;
  private static final AutoCloseableRegistry parts = new AutoCloseableRegistry();
  private static EmbeddedBroker broker;
  private static Cluster cluster;
  private static JobID job;
  private static Client withoutSnapshots;
  private static Program openProgram;
  private static Client open;
  private static Client guarded;
  // Posts whose bodies never come. They wait out the server's patience while the other tests run.
  private static final List<Socket> stalled = new ArrayList<>();

  @BeforeAll
  static void start() throws Exception {
    broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    parts.registerCloseable(broker);
    broker.createTopics(
        2, "shortlist.events", "shortlist.decisions", "shortlist.rejected", "plain");
    broker.createCompactedTopic(2, JobOptions.CURRENT);
    withoutSnapshots = clientOf(serve(OWN_JAR));
    broker.createCompactedTopic(2, TopicNames.SNAPSHOTS);
    openProgram = serve(OWN_JAR);
    Program guardedProgram =
        serve(
            List.of(Program.LAUNCHER),
            "--read-token-file",
            Files.writeString(folder.resolve("read"), READ + "\n"),
            "--write-token-file",
            Files.writeString(folder.resolve("write"), WRITE));
    cluster = new Cluster(folder, broker.bootstrapServers());
    parts.registerCloseable(cluster);
    job = cluster.submit(null, JOB);
    open = clientOf(openProgram);
    guarded = clientOf(guardedProgram);
    // More than the server has threads.
    while (stalled.size() < 250) {
      stalled.add(open.begin("POST /v1/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9"));
      parts.registerCloseable(stalled.get(stalled.size() - 1));
    }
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
    awaitTenant("cache");
    assertThat(open.tenant("cache").items()).isEqualTo(items);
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
  void aRankIsLoggedAsAnImpressionAndAPeekIsNot() throws Exception {
    String tenant = "eu/shop +1";
    configure(tenant);
    JsonNode peeked = open.rank(tenant, "{'id':'p','peek':true}").json();
    assertThat(peeked.get("impression").isNull()).isTrue();
    Client.Answer ranked =
        open.rank(
            tenant,
            "{'context':{'age':30,'basket':['a']},'exclude':['a'],'only':['a','b'],'pin':[{'item':'ad','place':1}]}");
    assertThat(ranked.items()).containsExactly("ad", "b");
    assertThat(ranked.header("Shortlist-Impression")).isEqualTo("queued");
    String id = ranked.json().get("impression").asText();
    assertThat(open.rank(tenant, "\n").json().get("impression").asText()).isNotEqualTo(id);
    open.post("{'tenant':'%s','click':{'impression':'%s','item':'b'}}".formatted(tenant, id));

    await("the click", () -> open.tenant(tenant).json().path("totalEarned").asInt() == 1);
    assertThat(impressionsOf(tenant))
        .hasSize(2)
        .first()
        .asString()
        .isEqualTo(
            "{'tenant':'%s','id':'%s','impression':{'items':['ad','b'],'positions':[1,2],'probabilities':[1.0,1.0]},'context':{'age':['30'],'basket':['a']}}",
            tenant, id);
  }

  @Test
  void aRetryGetsItsFirstAnswerAndIsLoggedOnce() throws Exception {
    configure("retried");
    String request = "{'id':'v','size':1}";
    Client.Answer first = open.rank("retried", request);
    String item = first.items().get(0);
    open.post("{'tenant':'retried','availability':{'exclude':['" + item + "']}}");
    String onlyThat = "{'peek':true,'only':['" + item + "']}";
    await("the exclusion", () -> open.rank("retried", onlyThat).items().isEmpty());

    assertThat(open.rank("retried", request).text()).isEqualTo(first.text());
    assertThat(open.rank("retried", "{'id':'v','size':2}").status()).isEqualTo(409);
    assertThat(impressionsOf("retried")).hasSize(1);

    open.post("{'tenant':'retried','remove':{}}");
    await("the removal", () -> open.rank("retried", PEEK).status() == 404);
    open.post("{'tenant':'retried','configure':{'items':['new']}}");
    awaitSnapshot("retried");
    assertThat(open.rank("retried", request).items()).containsExactly("new");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'size':3}                       | size           | size is 3
          {'pin':[{'item':'a','place':0}]} | pin[0].place   | pin[0].place is 0
          {'context':{'age':1.5}}          | context["age"] | context["age"] is a fraction
          {'contxt':{}}                    | contxt         | contxt is not a field; did you mean "context"?
          {'rank':{}}                      | rank           | rank is not a field
          {'id':''}                        | id             | id
          {'size':1,}                      | ``             | the body is not valid JSON at column 11
          7                                | ``             | the body is no JSON object
          """)
  void aBadRankNamesItsFieldAsItWasWritten(String body, String field, String error)
      throws Exception {
    configure("refusing");
    Client.Answer answer = open.rank("refusing", body);
    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.json().get("field").asText()).isEqualTo(field);
    assertThat(answer.json().get("error").asText()).startsWith(error);
  }

  @Test
  void withoutASnapshotTopicOnlyRankingIsRefused() throws Exception {
    assertThat(withoutSnapshots.post("{'tenant':'plain'," + REWARD).status()).isEqualTo(202);
    await("the set", () -> withoutSnapshots.tenant("plain").status() == 200);
    Client.Answer answer = withoutSnapshots.rank("plain", "");
    assertThat(answer.status()).isEqualTo(501);
    assertThat(answer.text()).contains("--snapshot-topic shortlist.snapshots");
  }

  @Test
  void aStopDeliversTheQueuedImpressions() throws Exception {
    List<String> warnings = new ArrayList<>();
    try (ImpressionLog log = log(Duration.ofSeconds(60), warnings::add)) {
      for (int i = 0; i < 1_000; i++) {
        log.offer("stopped", IMPRESSION);
      }
    }
    assertThat(warnings).isEmpty();
    assertThat(impressionsOf("stopped")).hasSize(1_000);
  }

  @Test
  void bodiesAreBounded() throws Exception {
    assertThat(open.raw("POST /v1/rank/t HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1048577"))
        .startsWith("HTTP/1.1 413");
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

    String[] reader = {"Authorization", "Bearer " + READ};
    await("a peek", () -> guarded.rank("guarded", PEEK, reader).status() == 200);
    assertThat(guarded.rank("guarded", PEEK).status()).isEqualTo(401);
    assertThat(guarded.rank("guarded", "", reader).status()).isEqualTo(401);
    for (String body : List.of("", PEEK)) {
      assertThat(guarded.rank("guarded", body, "Authorization", "Bearer " + WRITE).items())
          .containsExactly("a");
    }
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

  @ParameterizedTest
  @ValueSource(ints = {1_025, Intake.MOST_EVENTS})
  void aPostThatIsSentAgainIsLearnedOnce(int events) throws Exception {
    String tenant = "again " + events;
    String start = "{'tenant':'" + tenant + "',";
    // A remove on the way must not make the tenant forget the ids before it.
    String body =
        IntStream.range(0, events)
            .mapToObj(i -> start + "'id':'e" + i + "'," + (i == 40 ? "'remove':{}}" : REWARD))
            .collect(joining("\n"));
    String other =
        IntStream.range(0, 2_000)
            .mapToObj(i -> start + "'id':'other" + i + "'," + REWARD)
            .collect(joining("\n"));

    for (String post : List.of(body, other, body, start + "'id':'last'," + REWARD)) {
      assertThat(open.post(post).status()).isEqualTo(202);
    }

    await("the last", () -> open.tenant(tenant).json().path("cause").asText().equals("last"));
    assertThat(open.tenant(tenant).json().get("sequence").asInt()).isEqualTo(events - 41 + 2_001);
    await("the count", () -> open.status(tenant).at("/counts/duplicate").asInt() == events);
  }

  @Test
  void anOperatorSeesTheLiftTheItemsAndTheRejectionsAlikeOnEveryServer() throws Exception {
    open.post(
        "{'tenant':'seen','configure':{'size':1,'items':['New','old','gone'],'holdout':{'share':0.5}}}"
            + "{'tenant':'seen','availability':{'exclude':['old','gone']}}");
    await(
        "the exclusions",
        () -> open.get("v1/items/seen?state=excluded").json().path("total").asInt() == 2);
    int heldOut = 0;
    var events = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      Client.Answer shelf = open.rank("seen", "{'id':'v%d','visitor':'person %<d'}".formatted(i));
      boolean isHeldOut = shelf.json().get("arm").asText().equals("holdout");
      assertThat(shelf.items()).isEqualTo(isHeldOut ? List.of() : List.of("New"));
      if (isHeldOut) {
        heldOut++;
        events.append(
            "{'tenant':'seen','id':'v%d','impression':{'items':['old'],'arm':'holdout'}}"
                .formatted(i));
      }
      events.append(
          "{'tenant':'seen','click':{'impression':'v%d','item':'%s','value':%d}}"
              .formatted(i, isHeldOut ? "old" : "New", isHeldOut ? 2 : 3));
    }
    assertThat(impressionsOf("seen")).hasSize(200).noneMatch(event -> event.contains("person"));
    open.post(events + "{'tenant':'seen','click':{'impression':'v0','item':'<b>'}}");

    await("the rejection's count", () -> open.status("seen").at("/counts/rejected").asInt() == 1);
    JsonNode lift = open.status("seen").get("lift");
    assertThat(lift.at("/holdout/visits").asInt()).isEqualTo(heldOut);
    assertThat(lift.at("/shortlist/visits").asInt()).isEqualTo(200 - heldOut);
    assertThat(lift.get("estimate").asDouble()).isEqualTo(0.5);
    assertThat(lift.at("/interval/0").asDouble()).isBetween(0.0, 0.5);
    assertThat(open.status("seen").get("configure").toString())
        .isEqualTo("{\"size\":1,\"holdout\":{\"share\":0.5}}");
    JsonNode found = open.get("v1/items/seen?search=nE&limit=1").json();
    assertThat(found.at("/items/0/item").asText()).isEqualTo("New");
    assertThat(found.at("/items/0/earned").asInt()).isEqualTo(3 * (200 - heldOut));
    assertThat(
            open.get("v1/items/seen?search=nE&after=" + found.get("next").asText())
                .json()
                .findValuesAsText("item"))
        .containsExactly("gone");
    assertThat(open.get("v1/items/seen?state=hidden").status()).isEqualTo(400);
    assertThat(open.get("v1/tenants?search=EEN").json().findValuesAsText("tenant"))
        .containsExactly("seen");
    await(
        "the rejection", () -> open.get("v1/rejected?tenant=seen").text().contains("did not show"));
    for (String path : List.of("v1/status/seen", "v1/items/seen", "v1/rejected?tenant=seen")) {
      assertThat(guarded.get(path).status()).isEqualTo(401);
      await(
          path,
          () ->
              guarded
                  .get(path, "Authorization", "Bearer " + READ)
                  .text()
                  .equals(open.get(path).text()));
    }

    open.post("{'tenant':'seen','remove':{}}");
    await("the removal", () -> open.status("seen").path("removed").asBoolean());
    assertThat(open.status("never seen").has("removed")).isFalse();
    open.post("{'tenant':'seen'," + REWARD);
    await("the new tenant", () -> open.status("seen").has("counts"));
    assertThat(open.status("seen").at("/counts/rejected").asInt()).isZero();
  }

  @Test
  void theMetricsAreThoseThatTheAlertsAskFor() throws Exception {
    open.get("v1/tenants?limit=0");
    open.get("v1/tenants");
    String metrics = open.get("metrics").text();

    assertThat(metrics)
        .contains("shortlist_server_requests_total{route=\"/v1/tenants\",status=\"400\"}")
        .contains("shortlist_server_requests_total{route=\"/v1/tenants\",status=\"200\"}");
    assertThat(
            Pattern.compile("shortlist_server_\\w+")
                .matcher(Files.readString(Program.ROOT.resolve("deploy/monitoring/alerts.yaml")))
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .allMatch(name -> metrics.contains("\n" + name));
    assumeTrue(Program.isInstalled("promtool"), "needs promtool on the PATH");
    Path file = Files.writeString(folder.resolve("metrics"), metrics);
    assertThat(Program.run("sh", "-c", "promtool check metrics < \"$0\"", file).lines()).isEmpty();
  }

  @Test
  void aClientThatSendsAllBeforeItReadsSeesItsRefusal() throws Exception {
    for (Client server : List.of(open, guarded)) {
      try (Socket socket =
          server.begin("POST /v1/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: 30000000")) {
        socket.getOutputStream().write(new byte[30_000_000]);
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .contains(server.equals(open) ? "the body is over 9 MiB" : "send the write token");
      }
    }
  }

  @Test
  void largeEventsAtOnceTakeTurnsInASmallHeap() throws Exception {
    // Each is refused at its very end, so that it is decoded whole and Kafka has no say.
    String body =
        IntStream.range(0, 800_000)
            .mapToObj(i -> "'" + i + "'")
            .collect(joining(",", "{'tenant':'large','configure':{'items':[", ",'']}}"));
    Callable<String> post = () -> open.post(body).text();
    ExecutorService clients = Executors.newCachedThreadPool();

    for (Future<String> answer : clients.invokeAll(Collections.nCopies(3, post))) {
      assertThat(answer.get()).contains("items[800000]");
    }
    clients.shutdown();
  }

  @Test
  void speaksHttpAsItsStandardAsks() throws Exception {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write("{\"tenant\":\"packed\",\"reward\":{}}".getBytes(UTF_8));
    }
    var body = HttpRequest.BodyPublishers.ofByteArray(packed.toByteArray());
    assertThat(open.post(body, "Content-Encoding", "gzip").status()).isEqualTo(202);
    assertThat(open.post(body, "Content-Encoding", "br").header("Accept-Encoding"))
        .isEqualTo("gzip");
    assertThat(open.post(body).text()).contains("Content-Encoding: gzip");
    assertThat(open.post("{}", "Content-Encoding", "gzip").text()).contains("is not the gzip");
    packed.reset();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(new byte[50 << 20]);
    }
    assertThat(
            open.post(
                    HttpRequest.BodyPublishers.ofByteArray(packed.toByteArray()),
                    "Content-Encoding",
                    "gzip")
                .status())
        .isEqualTo(413);

    awaitTenant("packed");
    Client.Answer whole = open.tenant("packed");
    assertThat(
            open.raw(
                "GET /v1/tenants/packed HTTP/1.1\r\nHost: localhost\r\nIf-None-Match: \"other\"\r\nIf-None-Match: "
                    + whole.header("ETag")))
        .startsWith("HTTP/1.1 304")
        .contains("Content-Length: " + whole.text().length() + "\r\n")
        .endsWith("\r\n\r\n");
    assertThat(open.raw("PUT /health HTTP/1.1\r\nHost: localhost"))
        .contains("Allow: GET, HEAD\r\n");
  }

  @Test
  @Order(Integer.MAX_VALUE - 2)
  void aBodyThatStallsIsToldSo() throws Exception {
    for (Socket socket : stalled) {
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 408");
    }
  }

  @Test
  void aCurrentTopicThatIsNotCompactedIsRefused() {
    assertThatThrownBy(() -> cluster.submit(null, "--current-topic=plain"))
        .hasMessageContaining("set its cleanup.policy to compact");
  }

  @Test
  @Order(Integer.MAX_VALUE - 1)
  void whileKafkaIsDownReadsAndRanksGoOnAndSayHowStaleTheyAre() throws Exception {
    String event = "{'tenant':'outage'," + REWARD;
    open.post(event);
    JsonNode before = awaitTenant("outage");
    configure("queue");
    List<String> warnings = new ArrayList<>();
    try (ImpressionLog log = log(Duration.ofMillis(100), warnings::add)) {
      broker.close();
      log.offer("given up", IMPRESSION);
      log.offer("given up", IMPRESSION);
    }
    assertThat(warnings).singleElement().asString().contains("2 so far", "the server stopped");
    await("the outage", () -> !open.get("health").json().get("kafka").asBoolean());

    Client.Answer read = open.tenant("outage");
    assertThat(read.json()).isEqualTo(before);
    assertThat(Long.parseLong(read.header("Shortlist-Stale-Seconds"))).isPositive();
    assertThat(open.get("health").status()).isEqualTo(200);
    assertThat(open.post(event).text()).contains("Kafka does not answer, and nothing was sent");

    Client.Answer ranked = open.rank("queue", "");
    assertThat(ranked.items()).hasSize(2);
    assertThat(Long.parseLong(ranked.header("Shortlist-Stale-Seconds"))).isPositive();
    int queued = 1;
    while (rankWithALargeContext().equals("queued")) {
      assertThat(++queued).isLessThan(1_000);
    }
    assertThat(rankWithALargeContext()).isEqualTo("lost");
    JsonNode health = open.get("health").json();
    assertThat(health.get("queuedImpressions").asInt()).isEqualTo(queued);
    assertThat(health.get("lostImpressions").asInt()).isEqualTo(2);

    broker.restart();
    await("Kafka", () -> open.get("health").json().get("kafka").asBoolean());
    assertThat(open.post(event).status()).isEqualTo(202);
    await("the next decision", () -> open.tenant("outage").json().get("sequence").asInt() == 2);
    assertThat(impressionsOf("queue")).hasSize(queued);
    assertThat(rankWithALargeContext()).isEqualTo("queued");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void whileTheJobIsDownRanksGoOnAndSayHowStaleTheyAre() throws Exception {
    configure("no job");
    cluster.abandon(job);
    assertThat(open.rank("no job", "").items()).hasSize(2);
    await(
        "the staleness",
        () -> Long.parseLong(open.rank("no job", PEEK).header("Shortlist-Stale-Seconds")) > 1);
    assertThat(openProgram.stop().err().lines().filter(line -> line.contains("impressions")))
        .as("one warning at the outage's first loss, and one for the rest")
        .map(line -> line.replaceAll("\\D", ""))
        .containsExactly("1", "2");
  }

  private static String rankWithALargeContext() throws Exception {
    String labels =
        IntStream.range(10, 74)
            .mapToObj(i -> "'" + "x".repeat(1_000) + i + "'")
            .collect(joining(","));
    return open.rank("queue", "{'context':{'seen':[" + labels + "]}}")
        .header("Shortlist-Impression");
  }

  private static ImpressionLog log(Duration lastChance, Consumer<String> warnings)
      throws InterruptedException {
    return new ImpressionLog(
        new Brokers(broker.bootstrapServers()),
        TopicNames.EVENTS,
        tenant -> tenant.getBytes(UTF_8),
        lastChance,
        warnings);
  }

  /** Returns a tenant's impressions on the events topic, with single quotes. */
  private static List<String> impressionsOf(String tenant) throws Exception {
    await("the queue", () -> open.get("health").json().get("queuedImpressions").asInt() == 0);
    List<String> found = new ArrayList<>();
    try (var reader = TopicReader.open(new Brokers(broker.bootstrapServers()), TopicNames.EVENTS)) {
      for (var ends = reader.ends(); !reader.hasReached(ends); ) {
        for (var record : reader.poll()) {
          String event = new String(record.value(), UTF_8).replace('"', '\'');
          if (new String(record.key(), UTF_8).equals(tenant) && event.contains("'impression':{")) {
            found.add(event);
          }
        }
      }
    }
    return found;
  }

  private static void configure(String tenant) throws Exception {
    open.post("{'tenant':'" + tenant + "','configure':{'size':2,'items':['a','b','c']}}");
    awaitSnapshot(tenant);
  }

  private static void awaitSnapshot(String tenant) throws Exception {
    await(tenant, () -> open.rank(tenant, PEEK).status() == 200);
  }

  private static JsonNode awaitTenant(String name) throws Exception {
    await(name, () -> open.tenant(name).status() == 200);
    return open.tenant(name).json();
  }

  private static Program serve(List<?> launcher, Object... options) throws Exception {
    var command = new ArrayList<Object>(launcher);
    command.addAll(
        List.of("serve", "--http-port", 0, "--bootstrap-servers", broker.bootstrapServers()));
    command.addAll(List.of(options));
    Program program = Program.start(Map.of(), command.toArray());
    parts.registerCloseable(program);
    return program;
  }

  private static Client clientOf(Program program) throws Exception {
    return new Client(URI.create(program.awaitOutput("serving on (\\S+)\n").group(1)));
  }
}
