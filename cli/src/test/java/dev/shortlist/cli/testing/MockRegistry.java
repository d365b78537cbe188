package dev.shortlist.cli.testing;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The documented REST API of a schema registry, on loopback, with faults to order. */
public final class MockRegistry implements AutoCloseable {
  /** The ids start where they take more than one byte, so that the byte order matters. */
  public static final int FIRST_ID = 100_001;

  private static final ObjectMapper JSON = new ObjectMapper();

  private record Reply(int status, Object body) {}

  private final HttpServer server;
  private final List<Map<String, String>> schemas = new ArrayList<>();
  private final Map<String, List<Integer>> subjects = new HashMap<>();
  private @Nullable Reply fault;
  private @Nullable Reply writeFault;
  private @Nullable String authorization;
  private final Map<String, String> requiredHeaders = new HashMap<>();
  private final Map<String, Map<String, String>> inOtherContext = new HashMap<>();
  private Reply noSuchId = error(404, 40403);
  private Predicate<String> readable = subject -> true;
  private Predicate<String> broken = path -> false;
  private int requests;

  static {
    // Or each answer on a reused connection waits for a delayed acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  public MockRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::serve);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /**
   * Stores a schema as it is, and returns its id. As in Confluent's registry, it becomes the
   * subject's latest version, unless the subject has it already.
   */
  public synchronized int add(String subject, String type, String schema) {
    Map<String, String> entry =
        type.equals("AVRO")
            ? Map.of("schema", schema)
            : Map.of("schema", schema, "schemaType", type);
    if (!schemas.contains(entry)) {
      schemas.add(entry);
    }
    int id = FIRST_ID + schemas.indexOf(entry);
    List<Integer> ids = subjects.computeIfAbsent(subject, unused -> new ArrayList<>());
    if (!ids.contains(id)) {
      ids.add(id);
    }
    return id;
  }

  /** The texts of a subject's versions, of which the last is its latest. */
  public synchronized List<String> schemasOf(String subject) {
    return subjects.getOrDefault(subject, List.of()).stream()
        .map(id -> schemas.get(id - FIRST_ID).get("schema"))
        .toList();
  }

  public synchronized List<String> subjects() {
    return List.copyOf(subjects.keySet());
  }

  public synchronized int requests() {
    return requests;
  }

  public synchronized void fail(int status, int code) {
    fault = error(status, code);
  }

  public synchronized void failRegistering(int status, int code) {
    writeFault = error(status, code);
  }

  /** Apicurio with legacy ids answers 404 with 40401, and Redpanda with ACLs answers 403. */
  public synchronized void answerMissingIds(int status, int code) {
    noSuchId = error(status, code);
  }

  /** As Redpanda's ACLs: an id needs the right to read one of its subjects. */
  public synchronized void allowReading(Predicate<String> subject) {
    readable = subject;
    noSuchId = error(403, 403);
  }

  /** Answers these paths with 500. */
  public synchronized void breakPaths(Predicate<String> path) {
    broken = path;
  }

  /** Stores a schema in another context, where only a look-up with its subject finds it. */
  public synchronized void addInOtherContext(String subject, int id, String schema) {
    inOtherContext.put("/schemas/ids/" + id + "?subject=" + subject, Map.of("schema", schema));
  }

  public synchronized void requireHeader(String name, String value) {
    requiredHeaders.put(name, value);
  }

  public static UUID guidOf(int id) {
    return new UUID(0x0123456789abcdefL, id);
  }

  public synchronized void recover() {
    fault = null;
  }

  public synchronized void require(String header) {
    authorization = header;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private synchronized void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests++;
      Reply reply = answer(exchange);
      byte[] body = JSON.writeValueAsBytes(reply.body());
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(reply.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private Reply answer(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    String given = exchange.getRequestHeaders().getFirst("Authorization");
    if (authorization != null && !authorization.equals(given)) {
      // As a careless server might, it repeats what it was given.
      return new Reply(401, Map.of("error_code", 401, "message", "Unauthorized: " + given));
    }
    if (!requiredHeaders.entrySet().stream()
        .allMatch(h -> h.getValue().equals(exchange.getRequestHeaders().getFirst(h.getKey())))) {
      return error(401, 401);
    }
    if (fault != null) {
      return fault;
    }
    String path = exchange.getRequestURI().getPath();
    String route = exchange.getRequestMethod() + " " + path;
    String[] parts = path.split("/", -1);
    if (broken.test(path)) {
      return error(500, 50001);
    }
    if (route.matches("GET /schemas/ids/\\d+")) {
      Map<String, String> other = inOtherContext.get(exchange.getRequestURI().toString());
      return other != null ? new Reply(200, other) : schema(Integer.parseInt(parts[3]));
    }
    if (route.matches("GET /schemas/guids/[-0-9a-f]{36}")) {
      UUID guid = UUID.fromString(parts[3]);
      int id = (int) guid.getLeastSignificantBits();
      return guid.equals(guidOf(id)) ? schema(id) : noSuchId;
    }
    if (route.matches("GET /subjects/[^/]+/versions(/\\w+)?")) {
      return versions(parts[2], parts.length == 5 ? parts[4] : null);
    }
    if (route.matches("GET /config/[^/]+")) {
      return new Reply(200, Map.of("compatibilityLevel", "BACKWARD"));
    }
    if (!route.matches("POST /subjects/[^/]+(/versions)?")) {
      return error(404, 404);
    }
    String schema =
        new Schema.Parser().parse(JSON.readTree(body).get("schema").asText()).toString();
    if (parts.length == 4) {
      return writeFault != null
          ? writeFault
          : new Reply(200, Map.of("id", add(parts[2], "AVRO", schema)));
    }
    List<Integer> ids = subjects.get(parts[2]);
    int id = FIRST_ID + schemas.indexOf(Map.of("schema", schema));
    if (ids == null || !ids.contains(id)) {
      return error(404, ids == null ? 40401 : 40403);
    }
    return new Reply(
        200,
        Map.of("subject", parts[2], "id", id, "version", ids.indexOf(id) + 1, "schema", schema));
  }

  private Reply schema(int id) {
    return subjects.entrySet().stream()
            .anyMatch(s -> s.getValue().contains(id) && readable.test(s.getKey()))
        ? new Reply(200, schemas.get(id - FIRST_ID))
        : noSuchId;
  }

  private Reply versions(String subject, @Nullable String version) {
    List<Integer> ids = subjects.get(subject);
    if (!readable.test(subject)) {
      return error(403, 403);
    } else if (ids == null) {
      return error(404, 40401);
    } else if (version == null) {
      return new Reply(200, IntStream.rangeClosed(1, ids.size()).boxed().toList());
    }
    int id = ids.get((version.equals("latest") ? ids.size() : Integer.parseInt(version)) - 1);
    Map<String, Object> body = new HashMap<>(schemas.get(id - FIRST_ID));
    body.put("id", id);
    return new Reply(200, body);
  }

  private static Reply error(int status, int code) {
    return new Reply(status, Map.of("error_code", code, "message", "Error"));
  }
}
