package dev.shortlist.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a running server answers on each route, one fact to a line: the status, the headers that
 * clients use, and the names of the fields. The server must hold a release's pinned tenants.
 */
final class HttpSurface {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> HEADERS = List.of("ETag", "Shortlist-Stale-Seconds");

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI server;
  private final String readToken;
  private final String writeToken;
  private final Set<String> facts = new TreeSet<>();

  HttpSurface(URI server, Path readToken, Path writeToken) throws IOException {
    this.server = server;
    this.readToken = Files.readString(readToken).strip();
    this.writeToken = Files.readString(writeToken).strip();
  }

  /** Prints the facts, given the server's address and its two token files. */
  public static void main(String[] args) throws Exception {
    new HttpSurface(URI.create(args[0]), Path.of(args[1]), Path.of(args[2]))
        .facts()
        .forEach(System.out::println);
  }

  /** Asks every route. Pins hold these requests' names, so add one rather than change one. */
  Set<String> facts() throws IOException, InterruptedException {
    ask("", request("/"));
    ask("", request("/health"));
    ask("", get("/v1/tenants"));
    ask("", get("/v1/tenants?prefix=auto&after=auto-cache&limit=1"));
    ask("", get("/v1/tenants?limit=0"));
    ask(" without a token", request("/v1/tenants"));
    String shelf = "/v1/tenants/auto-clicks-ordered";
    String tag = ask("", get(shelf)).headers().firstValue("ETag").orElse("none");
    ask(" with its ETag", get(shelf).header("If-None-Match", tag));
    ask(" without a token", request(shelf));
    ask("", get("/v1/tenants/no%2Fone"));
    String event = "{\"tenant\":\"posted\",\"reward\":{}}\n";
    ask(" with two events", post(event + event, writeToken));
    ask(" with a bad line", post(event + "{\"reward\":{}}", writeToken));
    ask(" with the read token", post(event, readToken));
    return facts;
  }

  /** Returns a tenant's current decision, or the error. */
  JsonNode current(String tenant) throws IOException, InterruptedException {
    return JSON.readTree(send(get("/v1/tenants/" + tenant).build()).body());
  }

  private HttpResponse<String> ask(String how, HttpRequest.Builder builder)
      throws IOException, InterruptedException {
    HttpRequest request = builder.build();
    HttpResponse<String> answer = send(request);
    String path = "/" + server.relativize(request.uri());
    String name = request.method() + " " + path + how + " gives ";
    facts.add(name + answer.statusCode());
    HEADERS.stream()
        .filter(header -> answer.headers().firstValue(header).isPresent())
        .forEach(header -> facts.add(name + "the header " + header));
    if (!answer.body().isEmpty()) {
      String type = answer.headers().firstValue("Content-Type").orElse("").replaceAll(";.*", "");
      facts.add(name + "the type " + type);
      if (type.equals("application/json")) {
        addFields(name + "the field ", JSON.readTree(answer.body()));
      }
    }
    return answer;
  }

  private void addFields(String prefix, JsonNode object) {
    for (var field : object.properties()) {
      facts.add(prefix + field.getKey());
      field.getValue().forEach(element -> addFields(prefix + field.getKey() + "[].", element));
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(server.resolve(path));
  }

  private HttpRequest.Builder get(String path) {
    return request(path).header("Authorization", "Bearer " + readToken);
  }

  private HttpRequest.Builder post(String events, String token) {
    return request("/v1/events")
        .header("Authorization", "Bearer " + token)
        .POST(HttpRequest.BodyPublishers.ofString(events));
  }

  private HttpResponse<String> send(HttpRequest request) throws IOException, InterruptedException {
    return http.send(request, HttpResponse.BodyHandlers.ofString());
  }
}
