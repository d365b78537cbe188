package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each log holds the same five requests, of which the one rule for method and status keeps three.
 */
final class LogFormatsTest {
  private static final List<List<String>> REQUESTS =
      List.of(
          List.of("GET", "/a", "", "200"),
          List.of("POST", "/form", "", "200"),
          List.of("GET", "/b", "v=2", "304"),
          List.of("GET", "/gone", "", "404"),
          List.of("GET", "/a", "", "206"));
  private static final String COMMON =
      "192.0.2.1 - - [02/Mar/2026:08:00:01 +0000] \"METHOD TARGET HTTP/1.1\" STATUS 812";
  private static final String BALANCER =
      "2026-03-02T08:00:01.123456Z app/shop/50dc 192.0.2.1:2817 10.0.0.1:80 0.000 0.001 0.000 STATUS - 34 366 \"METHOD https://example.com:443TARGET HTTP/1.1\" \"curl/8\" - -";
  private static final String CADDY =
      "{'logger':'http.log.access','request':{'method':'METHOD','uri':'TARGET','headers':{'Accept':['*/*']}},'status':STATUS}"
          .replace('\'', '"');

  @TempDir private Path folder;

  static Stream<Arguments> formats() {
    return Stream.of(
        arguments("", COMMON),
        arguments("", "\"192.0.2.7, 2001:db8::1\" " + COMMON + " \"-\" \"A \\\"B\\\" 1\""),
        arguments("", "Mar  2 08:00:01 web nginx[311]: example.com:443 192.0.2.7, " + COMMON),
        arguments(
            "",
            "79a5 shop [02/Mar/2026:08:00:01 +0000] 192.0.2.3 - 3E57 REST.GET.OBJECT a \"METHOD TARGET HTTP/1.1\" STATUS - 113"),
        arguments("", BALANCER),
        arguments("", "h2 " + BALANCER + " arn:aws:x \"Root=1-58\""),
        arguments(
            "#Software: IIS\n#Fields: date cs-method cs-uri-stem cs-uri-query sc-status time-taken\n",
            "2026-03-02 METHOD STEM QUERY STATUS 12"),
        arguments(
            "#Version: 1.0\n#Fields: date cs-method cs(Host) cs-uri-stem sc-status cs(User-Agent) cs-uri-query\n",
            "2026-03-02\tMETHOD\tcdn\tSTEM\tSTATUS\tA B\tQUERY"),
        arguments(
            "#Fields: cs(User-Agent) cs-method cs-uri sc-status\n", "\"A B\" METHOD TARGET STATUS"),
        arguments("{\"msg\":\"using config\",\"file\":\"/etc/Caddyfile\"}\n", CADDY),
        arguments("", "2026-03-02T08:00:01Z stdout F " + CADDY),
        json("{'request':'METHOD TARGET HTTP/1.1','status':'STATUS','agent':'\\x22'}"),
        json(
            "{'uri':'/index.php','request_uri':'TARGET','request_method':'METHOD','status':STATUS}"),
        json("{'uri':'STEM','args':'QUERY','method':'METHOD','status':STATUS}"),
        json("{'RequestMethod':'METHOD','RequestPath':'TARGET','DownstreamStatus':STATUS}"),
        json(
            "{'ClientRequestMethod':'METHOD','ClientRequestURI':'TARGET','EdgeResponseStatus':STATUS}"),
        json(
            "{'url':{'original':'TARGET'},'http':{'request':{'method':'METHOD'},'response':{'status_code':STATUS}}}"),
        json("{'status':'info','path':'TARGET','method':'METHOD','status_code':STATUS}"),
        json("{'log':'" + COMMON.replace("\"", "\\'") + "\\n','stream':'stdout'}"),
        arguments("host\tmethod\turl\tresponse\tbytes\n", "h1\tMETHOD\tTARGET\tSTATUS\t10"),
        arguments("ip,request,status\n", "h1,METHOD TARGET HTTP/1.1,STATUS"));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void oneRuleHoldsInEveryFormat(String top, String entry) throws IOException {
    ImportResult run = run(top + log(entry), "");
    assertThat(items(run)).containsExactly("/a", "/b?v=2", "/a");
    assertThat(run.notes()).contains("no GET: 1@", "failed: 1@");
  }

  @ParameterizedTest
  @MethodSource("formats")
  void foreignAndCutLinesAreCounted(String top, String entry) throws IOException {
    String cut = log(entry).substring(0, log(entry).indexOf("/a") + 1);
    ImportResult run =
        run(top + log(entry) + "web1 newsyslog[311]: logfile turned over\n" + cut, "");
    assertThat(items(run)).containsExactly("/a", "/b?v=2", "/a");
    assertThat(run.notes()).contains(": 2@" + (top.lines().count() + 6));
  }

  @Test
  void fieldsMayChangeMidway() throws IOException {
    String text =
        "#Fields: cs-uri-stem sc-status\n/a 200\n#Fields: sc-status date cs-uri-stem\n200 2026-03-02 /b\n000 2026-03-02 /c\n";
    assertThat(items(run(text, ""))).containsExactly("/a", "/b");
    assertThat(items(run(text, "--item-column cs-uri-stem --status-column none")))
        .containsExactly("/a", "/b", "/c");
    assertThat(run(text + "#Fields: date\n", "").failure()).contains("data:6:", "--item-column");
  }

  @Test
  void aNamedItemKeepsTheRule() throws IOException {
    assertThat(items(run(log(COMMON), "--item-column 7"))).containsExactly("/a", "/b?v=2", "/a");
    assertThat(items(run(log(CADDY), "--item-column request.method")))
        .containsExactly("GET", "GET", "GET");
    assertThat(run(log(CADDY), "--item-column 3").failure())
        .contains("request.uri", "--item-column");
  }

  @Test
  void aMethodOrAStatusThatIsNotHttpsIsIgnored() throws IOException {
    assertThat(items(run("key,method,status\na,card,HIT\nb,cash,MISS\n", "")))
        .containsExactly("a", "b");
  }

  @Test
  void tooManyForeignLinesStopTheImport() throws IOException {
    String text = "started\n".repeat(6) + log(COMMON);
    assertThat(run(text, "").failure()).contains("data:1:", "6 of 11", "--max-unreadable");
    assertThat(items(run(text, "--max-unreadable 60"))).hasSize(3);
  }

  @Test
  void neitherAnUnknownHeaderNorIndentedJsonIsAnId() throws IOException {
    assertThat(run("Seite\n/a\n/b\n", "").failure()).contains("--item-column", "--no-header");
    assertThat(items(run("Seite\n/a\n/b\n", "--header"))).containsExactly("/a", "/b");
    assertThat(items(run("home\n/a\n", "--no-header"))).containsExactly("home", "/a");
    assertThat(run("[\n {\n  \"uri\":\"/a\"\n }\n]\n", "").failure()).contains("one object a line");
  }

  private static Arguments json(String entry) {
    return arguments("", entry.replace('\'', '"'));
  }

  private static String log(String entry) {
    return REQUESTS.stream()
        .map(
            r ->
                entry
                    .replace("METHOD", r.get(0))
                    .replace("TARGET", r.get(2).isEmpty() ? "STEM" : "STEM?QUERY")
                    .replace("STEM", r.get(1))
                    .replace("QUERY", r.get(2).isEmpty() ? "-" : r.get(2))
                    .replace("STATUS", r.get(3)))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private ImportResult run(String text, String options) throws IOException {
    return ImportResult.of("requests", folder, text, options);
  }

  private static List<String> items(ImportResult run) {
    return run.rewards(reward -> reward.getLinear().keySet().iterator().next());
  }
}
