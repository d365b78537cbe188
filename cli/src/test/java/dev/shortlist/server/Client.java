package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.cli.testing.Program;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** A web application. Every answer that it gets must be one that the OpenAPI file describes. */
record Client(URI base) {
  static final JsonNode OPEN_API = openApi();

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, HttpHeaders headers, String text) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(text);
    }

    List<String> items() throws IOException {
      assertThat(status).as(text).isEqualTo(200);
      return json().get("items").valueStream().map(JsonNode::asText).toList();
    }

    String header(String name) {
      return headers.firstValue(name).orElseThrow();
    }
  }

  Answer get(String path, String... headers) throws Exception {
    return call(HttpRequest.newBuilder(URI.create(base + path)), headers);
  }

  Answer tenant(String name, String... headers) throws Exception {
    return get("v1/tenants/" + encoded(name), headers);
  }

  /** Ranks with JSON that is written with single quotes. */
  Answer rank(String tenant, String body, String... headers) throws Exception {
    return call(
        HttpRequest.newBuilder(URI.create(base + "v1/rank/" + encoded(tenant)))
            .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))),
        headers);
  }

  private static String encoded(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  /** Posts JSON that is written with single quotes. */
  Answer post(String body, String... headers) throws Exception {
    return post(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')), headers);
  }

  Answer post(HttpRequest.BodyPublisher body, String... headers) throws Exception {
    return call(HttpRequest.newBuilder(base.resolve("v1/events")).POST(body), headers);
  }

  /** Sends a request's head as it is, which HttpClient would not, and returns the whole answer. */
  String raw(String head) throws IOException {
    try (Socket socket = begin(head)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  /** Sends a request's head, and leaves the rest to the caller. */
  Socket begin(String head) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), base.getPort());
    socket.getOutputStream().write((head + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
    return socket;
  }

  JsonNode status(String tenant) throws Exception {
    return get("v1/status/" + encoded(tenant)).json();
  }

  private static Answer call(HttpRequest.Builder builder, String... headers) throws Exception {
    HttpRequest request = (headers.length == 0 ? builder : builder.headers(headers)).build();
    var response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    var answer = new Answer(response.statusCode(), response.headers(), response.body());
    JsonNode described =
        OPEN_API
            .path("paths")
            .path(Route.of(request.uri().getRawPath()).path)
            .path(request.method().toLowerCase(Locale.ROOT))
            .at("/responses/" + answer.status);
    assertThat(described.isMissingNode())
        .as("%s of %s is not described", answer.status, request)
        .isFalse();
    JsonNode schema = resolved(resolved(described).at("/content/application~1json/schema"));
    if (!schema.isMissingNode()) {
      assertThat(fields(answer.json())).isSubsetOf(fields(schema.get("properties")));
    }
    return answer;
  }

  static List<String> fields(JsonNode object) {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }

  private static JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? OPEN_API.at(node.get("$ref").asText().substring(1)) : node;
  }

  private static JsonNode openApi() {
    // Jackson's own YAML reader does not follow anchors.
    try (InputStream in = Files.newInputStream(Program.ROOT.resolve("docs/openapi.yaml"))) {
      return new ObjectMapper().valueToTree(new Yaml().<Object>load(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
