package dev.shortlist.registry;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.shortlist.codec.SchemaRegistry;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Asks a registry over HTTP, without waiting out a fault, and throws {@link RegistryException} if
 * that fails. It follows no redirect, which could take the credentials elsewhere. Use one per
 * thread.
 */
public final class RegistryClient implements SchemaRegistry {
  /** Holds the credentials where no file is given. */
  public static final String CREDENTIALS_VARIABLE = "SHORTLIST_SCHEMA_REGISTRY_CREDENTIALS";

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int TIMEOUT_SECONDS = 10;

  private static final int INVALID_SCHEMA = 42201;
  private static final int NOT_PERMITTED = 42205;

  private final String url;
  private final @Nullable Path credentialsFile;
  private final CrossCheck crossCheck = new CrossCheck(this::get);
  private final Map<String, Entry> versionsByPath = new HashMap<>();
  private @Nullable HttpClient http;

  /**
   * Connects to nothing yet.
   *
   * @param credentialsFile holds {@code basic USER:PASSWORD} or {@code bearer TOKEN}, and is read
   *     for each request, so that it can be renewed; null for {@link #CREDENTIALS_VARIABLE}
   * @throws IllegalArgumentException if the URL is malformed or holds credentials
   */
  public RegistryClient(String url, @Nullable Path credentialsFile) {
    this.url = checked(url);
    this.credentialsFile = credentialsFile;
  }

  @Override
  public Optional<Entry> find(int id) {
    return find(id, null);
  }

  @Override
  public Optional<Entry> find(int id, @Nullable String subject) {
    return lookUp(Routes.id(id, subject), id, subject);
  }

  @Override
  public Optional<Entry> find(UUID guid, @Nullable String subject) {
    return lookUp(Routes.guid(guid), guid, subject);
  }

  @Override
  public Optional<List<Entry>> versions(String subject) {
    return versions(subject, this::get);
  }

  @Override
  public List<Entry> history(String subject) {
    return versions(
            subject,
            path -> {
              Answer answer = get(path);
              if (answer.isFailure()) {
                throw unusable(answer, "for the subject " + subject);
              }
              return answer;
            })
        .orElse(List.of());
  }

  private Optional<List<Entry>> versions(String subject, Function<String, Answer> ask) {
    Answer listed = ask.apply(Routes.versions(subject));
    if (listed.list().isEmpty() && !listed.isNotFound()) {
      return Optional.empty();
    }
    List<Entry> entries = new ArrayList<>();
    for (int version : listed.list()) {
      Entry entry =
          versionsByPath.computeIfAbsent(
              Routes.version(subject, Integer.toString(version)),
              path -> ask.apply(path).entry().orElse(null));
      if (entry == null) {
        return Optional.empty();
      }
      entries.add(entry);
    }
    return Optional.of(entries);
  }

  private Optional<Entry> lookUp(String path, Object id, @Nullable String subject) {
    Answer answer = get(path);
    Optional<Entry> entry = answer.entry();
    if (entry.isPresent() && subject != null) {
      crossCheck.read(subject, path);
    }
    if (entry.isPresent()
        || answer.isNotFound()
        || (subject != null && crossCheck.blamesTheId(subject, path, answer.status()))) {
      return entry;
    }
    throw unusable(answer, "for schema " + id + (subject == null ? "" : " of " + subject));
  }

  /** Where registering is forbidden, this looks the schema up under the subject. */
  @Override
  public int register(String subject, String schema) {
    Answer answer = post(Routes.versions(subject), schema);
    if (answer.status() == 409 || answer.errorCode() == INVALID_SCHEMA) {
      throw new RegistryException(
          about("refuses the schema under " + subject + " with " + answer.summary())
              + "; use another topic, or change that subject's compatibility level",
          /* refusal= */ true);
    }
    if (forbidsWriting(answer)) {
      String denial = answer.summary();
      answer = post(Routes.subject(subject), schema);
      if (answer.isNotFound()) {
        throw new RegistryException(
            about("forbids registering, with " + denial + ", and lacks the schema under " + subject)
                + "; register each version of this release's .avsc file there, or allow registering");
      }
    }
    Integer id = answer.numbers().get("id");
    if (answer.status() != 200 || id == null) {
      throw unusable(answer, "for the subject " + subject);
    }
    return id;
  }

  private static boolean forbidsWriting(Answer answer) {
    int status = answer.status();
    return status == 401 || status == 403 || status == 405 || answer.errorCode() == NOT_PERMITTED;
  }

  private Answer get(String path) {
    return send(request(path));
  }

  private Answer post(String path, String schema) {
    String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(schema));
    return send(
        request(path)
            .header("Content-Type", MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofString("{\"schema\":\"" + quoted + "\"}")));
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .header("Accept", MEDIA_TYPE + ", application/json");
    Credentials.headers(credentialsFile).forEach(request::header);
    return request;
  }

  private Answer send(HttpRequest.Builder request) {
    if (http == null) {
      http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }
    // A request's own timeout ends with the headers, and a body can stall too.
    Future<HttpResponse<byte[]>> pending =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    try {
      HttpResponse<byte[]> response = pending.get(TIMEOUT_SECONDS, SECONDS);
      return Answer.parse(response.statusCode(), response.body());
    } catch (TimeoutException e) {
      throw new RegistryException(
          about("gave no answer in " + TIMEOUT_SECONDS + "s; check that it is up"));
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new RegistryException(
          about("cannot be reached (" + cause.getClass().getSimpleName() + "); check ")
              + (cause instanceof SSLException
                  ? "that it speaks TLS, and that Java's trust store has its certificate"
                  : "the URL, and that it is up"));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while asking the schema registry");
    } finally {
      pending.cancel(true);
    }
  }

  private RegistryException unusable(Answer answer, String asked) {
    int status = answer.status();
    String cure;
    if (status == 401 || status == 403) {
      cure =
          "check the credentials in "
              + (credentialsFile == null ? CREDENTIALS_VARIABLE : "the credentials file")
              + ", and their right to read the subject";
    } else if (answer.isFailure()) {
      cure = "it is busy or failing";
    } else {
      cure = "check that the URL is a schema registry's";
    }
    return new RegistryException(about("answered " + answer.summary() + " " + asked + "; " + cure));
  }

  private String about(String finding) {
    return "the schema registry at " + url + " " + finding;
  }

  /** No message quotes a URL that fails here, as it may hold a secret. */
  private static String checked(String url) {
    if (url.contains("@") || url.contains("?") || url.contains("#")) {
      throw new IllegalArgumentException(
          "the schema registry's URL must have no credentials, query or fragment; put credentials in a file or in "
              + CREDENTIALS_VARIABLE);
    }
    if (!isHttp(url)) {
      throw new IllegalArgumentException(
          "the schema registry's URL is malformed; give one, as in https://HOST:PORT");
    }
    return url.replaceFirst("/+$", "");
  }

  private static boolean isHttp(String url) {
    try {
      URI uri = new URI(url);
      return url.matches("(?i)https?://[^,]+") && uri.getHost() != null && uri.getPort() <= 0xFFFF;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
