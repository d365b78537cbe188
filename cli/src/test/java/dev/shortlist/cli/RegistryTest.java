package dev.shortlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.testing.MockRegistry;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.registry.RegistryClient;
import dev.shortlist.registry.RegistryException;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.internal.ReleasedSchemas;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The registry's client and the codecs, over HTTP. */
class RegistryTest {
  private static final Path AVSC =
      Program.ROOT.resolve("schemas/src/main/resources/dev/shortlist/schema/v1/event.avsc");
  private static final String EVENT =
      "{\"tenant\":\"shop\",\"id\":\"e1\",\"reward\":{\"bestOf\":[{\"tea\":0.5,\"jam\":0.25}]}}";

  @TempDir Path folder;
  private MockRegistry registry;
  private RegistryClient client;

  @BeforeEach
  void start() throws IOException {
    registry = new MockRegistry();
    client = new RegistryClient(registry.url() + "/", null);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void agreesWithAThirdPartyClientInBothDirections() throws Exception {
    Path node = Program.ROOT.resolve("cli/src/test/node");
    assumeTrue(
        Program.isInstalled("node") && Files.isDirectory(node.resolve("node_modules/@kafkajs")),
        "the npm client is absent; run 'npm ci' in " + node);
    Path script = node.resolve("framing.js");
    var events = new EventCodec(client);
    String hex =
        Program.run("node", script, registry.url(), "encode", "in-value", AVSC, EVENT)
            .lines()
            .get(0);
    byte[] theirs = HexFormat.of().parseHex(hex);

    Event event = events.decode(theirs);
    assertThat(event).isEqualTo(events.decode(EVENT.getBytes(UTF_8)));
    assertThat(events.tenantOf(theirs)).isEqualTo("shop");

    Decision decision =
        ((Result.Accepted) new Tenants(TenantSettings.standard()).apply(event)).decision();
    var decisions = new DecisionCodec(client);
    decisions.register("out");
    String ours = HexFormat.of().formatHex(decisions.encode(decision, Format.CONFLUENT));
    String read = Program.run("node", script, registry.url(), "decode", ours).lines().get(0);
    assertThat(decisions.decode(read.getBytes(UTF_8))).isEqualTo(decision);
    assertThat(registry.subjects()).containsExactlyInAnyOrder("in-value", "out-value");
  }

  @Test
  void asksOnceForAnIdWhetherItIsGoodUnreadableOrMissing() throws IOException {
    var codec = new EventCodec(client);
    // Each of an event's eight optional fields is absent.
    byte[] good = framed(registry.add("in-value", "AVRO", Files.readString(AVSC)), 8);
    byte[] protobuf = framed(registry.add("other", "PROTOBUF", "message A {}"), 8);
    for (int i = 0; i < 100; i++) {
      assertThat(codec.decode(good)).isEqualTo(new Event());
      assertThatThrownBy(() -> codec.decode(protobuf))
          .isInstanceOf(InvalidRecordException.class)
          .hasMessageContaining("PROTOBUF");
      assertThatThrownBy(() -> codec.decode(framed(7, 8)))
          .isInstanceOf(InvalidRecordException.class)
          .hasMessageContaining("id 7, which the registry does not have");
    }
    assertThat(registry.requests()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "500,50001",
    "503,0",
    "429,42901",
    "401,401",
    "403,40301",
    "403,40403",
    "404,404",
    "400,400",
    "422,42201",
    "302,0",
    "200,0"
  })
  void noOtherAnswerCountsAgainstTheEvent(int status, int code) throws IOException {
    var codec = new EventCodec(client, "in");
    byte[] good = framed(registry.add("in-value", "AVRO", Files.readString(AVSC)), 8);
    registry.fail(status, code);
    assertThatThrownBy(() -> codec.tenantOf(good))
        .isInstanceOfSatisfying(RegistryException.class, e -> assertThat(e.isRefusal()).isFalse())
        .hasMessageContaining("HTTP " + status);
    registry.recover();
    assertThat(codec.decode(good)).isEqualTo(new Event());
  }

  @Test
  void aRegistryThatIsDownIsNamed() {
    registry.close();
    assertThatThrownBy(() -> client.find(1))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining(registry.url() + " cannot be reached");
  }

  @ParameterizedTest
  @CsvSource({"403,40301", "422,42205"})
  void looksTheFileUpWhereRegisteringIsForbidden(int status, int code) throws IOException {
    var codec = new EventCodec(client);
    registry.failRegistering(status, code);
    assertThatThrownBy(() -> codec.register("in"))
        .hasMessageContaining("lacks the schema under in-value");

    int id = registry.add("in-value", "AVRO", new Schema.Parser().parse(AVSC.toFile()).toString());
    codec.register("in");
    assertThat(codec.encode(new Event(), Format.CONFLUENT)).isEqualTo(framed(id, 8));
  }

  @ParameterizedTest
  @CsvSource({"3,3", "2,2 3", "1 3,1 3", "1,1 2 3", "'',1 2 3"})
  void noVersionIsRegisteredAfterALaterOne(String before, String after) {
    versions(before).forEach(schema -> registry.add("in-value", "AVRO", schema));

    assertEventsOfEachVersionComeBack();

    assertThat(registry.schemasOf("in-value")).isEqualTo(versions(after));
  }

  @Test
  void aCopyWithOtherCommentsCountsAsItsVersion() {
    String copy = versions("3").get(0).replace("\"doc\":\"", "\"doc\":\"Ours. ");
    registry.add("in-value", "AVRO", copy);
    registry.failRegistering(403, 40301);

    assertEventsOfEachVersionComeBack();
  }

  @Test
  void aProducersOwnSchemaIsFollowedOnlyByTheNewest() {
    String own = versions("2").get(0).replaceFirst("\"Event\"", "\"Visit\"");
    registry.add("in-value", "AVRO", own);

    assertEventsOfEachVersionComeBack();

    assertThat(registry.schemasOf("in-value"))
        .containsExactly(own, versions(String.valueOf(ReleasedSchemas.EVENT.size())).get(0));
  }

  @Test
  void nothingIsRegisteredWhileTheRegistryFailsToTellWhatItHas() {
    registry.add("in-value", "AVRO", versions("3").get(0));
    registry.breakPaths(path -> path.endsWith("/versions/1"));

    assertThatThrownBy(() -> new EventCodec(client).register("in"))
        .hasMessageContaining("HTTP 500");
    assertThat(registry.schemasOf("in-value")).isEqualTo(versions("3"));
  }

  /** Writes events that need the versions 1, 3 and 2, in that order. */
  private void assertEventsOfEachVersionComeBack() {
    var codec = new EventCodec(client);
    codec.register("in");
    for (String json : List.of(EVENT, "{\"rank\":{}}", "{\"impression\":{\"items\":[\"a\"]}}")) {
      Event event = codec.decode(json.getBytes(UTF_8));
      assertThat(codec.decode(codec.encode(event, Format.CONFLUENT))).isEqualTo(event);
    }
  }

  private static List<String> versions(String numbers) {
    return numbers
        .chars()
        .filter(Character::isDigit)
        .mapToObj(digit -> ReleasedSchemas.EVENT.get(digit - '1').toString())
        .toList();
  }

  @Test
  void anIncompatibleSubjectIsNotWorthWaitingFor() {
    registry.failRegistering(409, 409);
    assertThatThrownBy(() -> new DecisionCodec(client).register("out"))
        .isInstanceOfSatisfying(RegistryException.class, e -> assertThat(e.isRefusal()).isTrue());
  }

  // The first is the example of RFC 7617.
  @ParameterizedTest
  @CsvSource({
    "basic Aladdin:open sesame,Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
    "Bearer a.b-c,Bearer a.b-c"
  })
  void readsTheCredentialsAnewAndNeverShowsThem(String line, String header) throws IOException {
    Path file = folder.resolve("hunter2");
    var guarded = new RegistryClient(registry.url(), file);
    registry.require(header);
    assertThatThrownBy(() -> guarded.find(1))
        .hasMessageContaining("cannot read")
        .hasMessageNotContaining("hunter2");
    for (String wrong : new String[] {"bearer hunter2", "hunter2", "bearer hunter2\nmore"}) {
      Files.writeString(file, wrong);
      assertThatThrownBy(() -> guarded.find(1))
          .isInstanceOf(RegistryException.class)
          .hasNoCause()
          .hasMessageNotContaining("hunter2");
    }
    Files.writeString(file, line + "\r\n");
    assertThat(guarded.find(1)).isEmpty();
  }

  @Test
  void sendsTheHeadersThatConfluentCloudNeedsBesideAToken() throws IOException {
    registry.require("Bearer t");
    registry.requireHeader("target-sr-cluster", "lsrc-1");
    registry.requireHeader("Confluent-Identity-Pool-Id", "pool-a,pool-b");
    Path file = Files.writeString(folder.resolve("credentials"), "bearer t");
    var guarded = new RegistryClient(registry.url(), file);
    assertThatThrownBy(() -> guarded.find(1)).hasMessageContaining("HTTP 401");

    Files.writeString(
        file,
        "bearer t\r\ntarget-sr-cluster: lsrc-1\n\nconfluent-identity-pool-id:pool-a,pool-b\n");
    assertThat(guarded.find(1)).isEmpty();
    assertThat(guarded.register("in-key", "\"string\"")).isEqualTo(MockRegistry.FIRST_ID);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://me:hunter2@127.0.0.1",
        "http://127.0.0.1?key=hunter2",
        "me:hunter2",
        "http://hunter2 x"
      })
  void refusesABadUrlWithoutShowingIt(String url) {
    var err = new StringWriter();
    int status =
        Shortlist.run(
            new PrintWriter(new StringWriter()),
            new PrintWriter(err),
            "watch",
            "--schema-registry",
            url);
    assertThat(status).isNotZero();
    assertThat(err.toString())
        .contains("--schema-registry")
        .doesNotContain("hunter2")
        .hasLineCount(1);
  }

  private static byte[] framed(int id, int zeros) {
    return ByteBuffer.allocate(5 + zeros).putInt(1, id).array();
  }
}
