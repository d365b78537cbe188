package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortlist.cli.local.EmbeddedBroker;
import dev.shortlist.cli.testing.Cluster;
import dev.shortlist.cli.testing.Program;
import dev.shortlist.cli.testing.ReservedPort;
import dev.shortlist.common.kafka.TopicNames;
import dev.shortlist.job.JobOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.core.fs.AutoCloseableRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the checks of {@code console.js}, in Chromium, on a real broker and job and three packaged
 * servers: an open one, one without snapshots, and one with tokens behind {@code
 * deploy/nginx.conf}.
 */
class ConsoleITCase {
  private static final Path NODE = Program.ROOT.resolve("cli/src/test/node");
  private static final String READ = "read-0123456789abcdef";
  private static final String WRITE = "write-0123456789abcdef";

  @TempDir Path folder;
  private final AutoCloseableRegistry parts = new AutoCloseableRegistry();

  @AfterEach
  void stop() throws Exception {
    parts.close();
  }

  @Test
  void worksInABrowserAndBehindTls() throws Exception {
    assumeTrue(
        Stream.of("chromium", "nginx", "openssl").allMatch(Program::isInstalled)
            && Files.isDirectory(NODE.resolve("node_modules/playwright-core")),
        "needs chromium, nginx and openssl on the PATH, and 'npm ci' in " + NODE);
    EmbeddedBroker broker = own(EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of()));
    broker.createTopics(1, "shortlist.events", "shortlist.decisions", "shortlist.rejected");
    broker.createCompactedTopic(1, JobOptions.CURRENT);
    Program bare = serve(broker);
    Cluster cluster = own(new Cluster(folder, broker.bootstrapServers()));
    URI withoutSnapshots = addressOf(bare);
    broker.createCompactedTopic(1, TopicNames.SNAPSHOTS);
    Program open = serve(broker);
    Program guarded =
        serve(
            broker,
            "--read-token-file",
            Files.writeString(folder.resolve("read"), READ),
            "--write-token-file",
            Files.writeString(folder.resolve("write"), WRITE));
    cluster.submit(
        null,
        "--current-topic=shortlist.current",
        "--snapshot-topic=shortlist.snapshots",
        "--checkpoint-interval=200ms",
        "--parallelism=1");

    Map<String, String> environment =
        Map.of(
            "OPEN", addressOf(open).toString(),
            "WITHOUT_SNAPSHOTS", withoutSnapshots.toString(),
            "PROXY", proxy(addressOf(guarded)),
            "READ_TOKEN", READ,
            "WRITE_TOKEN", WRITE,
            "NODE_EXTRA_CA_CERTS", folder.resolve("tls.crt").toString());
    Program.Result checks =
        own(Program.start(environment, "node", "--test-reporter=spec", NODE.resolve("console.js")))
            .finish();
    assertThat(checks.status()).as(checks.out() + checks.err()).isZero();
  }

  /**
   * Starts nginx with the shipped file, changed only where a user must, and returns its address.
   */
  private String proxy(URI server) throws Exception {
    String openssl =
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    Program.run("sh", "-c", "cd \"$0\" && " + openssl + " -out tls.crt -keyout tls.key", folder)
        .lines();
    int port = own(new ReservedPort()).number();
    String site =
        Files.readString(Program.ROOT.resolve("deploy/nginx.conf"))
            .replace("127.0.0.1:8080", server.getAuthority())
            .replace("listen 443", "listen 127.0.0.1:" + port)
            .replace("/etc/shortlist/", "");
    assertThat(site).containsOnlyOnce("listen ").contains("listen 127.0.0.1:");
    String main =
        """
        daemon off; master_process off; pid nginx.pid; events {}
        http {
          access_log off;
          client_body_temp_path tmp; proxy_temp_path tmp;
          fastcgi_temp_path tmp; scgi_temp_path tmp; uwsgi_temp_path tmp;
          %s
        }
        """;
    Path file = Files.writeString(folder.resolve("nginx.conf"), main.formatted(site));
    Program.run("nginx", "-t", "-e", "stderr", "-p", folder, "-c", file).lines();
    own(Program.start(Map.of(), "nginx", "-e", "stderr", "-p", folder, "-c", file));
    // It writes its process id once it listens.
    Path pid = folder.resolve("nginx.pid");
    Cluster.await("nginx", () -> Files.exists(pid) && Files.size(pid) > 0);
    return "https://127.0.0.1:" + port + "/shortlist/";
  }

  private Program serve(EmbeddedBroker broker, Object... options) throws IOException {
    var command =
        new ArrayList<Object>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                Program.ROOT.resolve("server/target/lib/shortlist-server-standalone.jar"),
                "serve",
                "--http-port=0",
                "--bootstrap-servers=" + broker.bootstrapServers()));
    command.addAll(List.of(options));
    return own(Program.start(Map.of(), command.toArray()));
  }

  private static URI addressOf(Program server) throws Exception {
    return URI.create(server.awaitOutput("serving on (\\S+)\n").group(1));
  }

  private <T extends AutoCloseable> T own(T part) throws IOException {
    parts.registerCloseable(part);
    return part;
  }
}
