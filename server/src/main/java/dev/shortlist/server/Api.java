package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.codec.Text;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** Answers each {@link Route}. */
final class Api extends Handler.Abstract {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpField JSON_TYPE =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, "application/json");
  private static final List<HttpField> ALWAYS =
      List.of(
          new PreEncodedHttpField(HttpHeader.CACHE_CONTROL, "no-cache"),
          new PreEncodedHttpField("X-Content-Type-Options", "nosniff"),
          new PreEncodedHttpField("Cross-Origin-Resource-Policy", "same-origin"));
  private static final int USUAL_PAGE = 100;
  private static final int LONGEST_PAGE = 1_000;

  private final Access access;
  private final CurrentView view;
  private final TopicFollower follower;
  private final Intake intake;
  private final LivePage page;

  private record Health(boolean ready, boolean kafka, long staleSeconds) {}

  private record Listing(List<CurrentView.Summary> tenants, @Nullable String next) {}

  Api(Access access, CurrentView view, TopicFollower follower, Intake intake, LivePage page) {
    this.access = access;
    this.view = view;
    this.follower = follower;
    this.intake = intake;
    this.page = page;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    ALWAYS.forEach(response.getHeaders()::add);
    response.getHeaders().add(JSON_TYPE);
    byte[] body;
    try {
      body = answer(request, response);
    } catch (Refusal refusal) {
      response.setStatus(refusal.status);
      if (refusal.status == 401) {
        response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
      } else if (refusal.status == 503) {
        response.getHeaders().put(HttpHeader.RETRY_AFTER, 1);
      }
      body = JSON.writeValueAsBytes(refusal.body);
    }
    response.write(true, ByteBuffer.wrap(body), callback);
    return true;
  }

  /** Words what the server itself refuses, such as a broken address, like any other refusal. */
  static boolean handleError(Request request, Response response, Callback callback)
      throws IOException {
    response.getHeaders().put(JSON_TYPE);
    String error =
        response.getStatus() < 500
                && request.getAttribute(ErrorHandler.ERROR_MESSAGE) instanceof String message
            ? message
            : HttpStatus.getMessage(response.getStatus());
    response.write(true, ByteBuffer.wrap(JSON.writeValueAsBytes(Map.of("error", error))), callback);
    return true;
  }

  private byte[] answer(Request request, Response response) throws Exception {
    String path = request.getHttpURI().getPath();
    Route route = Route.of(path);
    access.check(request, route);
    if (!route.method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, route.method);
      throw new Refusal(405, route.path + " takes only " + route.method);
    }
    if (route.right == Route.Right.READ) {
      if (!follower.isReady()) {
        throw new Refusal(503, "the server is still reading the current topic; try again");
      }
      response.getHeaders().add("Shortlist-Stale-Seconds", follower.staleSeconds());
    }
    return switch (route) {
      case PAGE -> {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "text/html; charset=utf-8");
        response.getHeaders().put("Content-Security-Policy", page.policy());
        yield page.html().getBytes(UTF_8);
      }
      case HEALTH -> {
        var health =
            new Health(follower.isReady(), follower.reachesKafka(), follower.staleSeconds());
        response.setStatus(health.ready ? 200 : 503);
        yield JSON.writeValueAsBytes(health);
      }
      case TENANTS -> JSON.writeValueAsBytes(list(Request.extractQueryParameters(request, UTF_8)));
      case TENANT -> tenant(path.substring(Route.TENANT_PREFIX.length()), request, response);
      case EVENTS -> {
        int accepted = post(request);
        response.setStatus(202);
        yield JSON.writeValueAsBytes(Map.of("accepted", accepted));
      }
    };
  }

  private byte[] tenant(String encoded, Request request, Response response) {
    String name;
    try {
      // URLDecoder reads a plus as a space, which holds for a query but not for a path.
      name = URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "the tenant's name is not percent-encoded; write % as %25");
    }
    CurrentView.Entry entry = view.find(name);
    if (entry == null) {
      throw new Refusal(404, "the tenant " + Text.quote(name) + " has no committed decision");
    }
    response.getHeaders().add(HttpHeader.ETAG, entry.etag());
    String known = request.getHeaders().get(HttpHeader.IF_NONE_MATCH);
    if (known != null && (known.contains(entry.etag()) || known.equals("*"))) {
      response.setStatus(304);
      return new byte[0];
    }
    return entry.json();
  }

  private Listing list(Fields query) {
    for (String name : query.getNames()) {
      if (!Set.of("prefix", "after", "limit").contains(name)) {
        throw new Refusal(400, Text.quote(name) + " is no parameter; give prefix, after or limit");
      }
    }
    String given = Objects.requireNonNullElse(query.getValue("limit"), String.valueOf(USUAL_PAGE));
    int limit = given.matches("\\d{1,4}") ? Integer.parseInt(given) : 0;
    if (limit < 1 || limit > LONGEST_PAGE) {
      throw new Refusal(400, "limit is " + Text.quote(given) + "; give 1 to " + LONGEST_PAGE);
    }
    List<CurrentView.Summary> found =
        view.list(
            Objects.requireNonNullElse(query.getValue("prefix"), ""),
            Objects.requireNonNullElse(query.getValue("after"), ""),
            limit + 1);
    return found.size() > limit
        ? new Listing(found.subList(0, limit), found.get(limit - 1).tenant())
        : new Listing(found, null);
  }

  private int post(Request request) throws IOException, InterruptedException {
    if (request.getLength() > Intake.MOST_BODY_BYTES) {
      throw Intake.tooLarge();
    }
    if (!follower.reachesKafka()) {
      throw new Refusal(503, "Kafka does not answer, and nothing was sent; try again later");
    }
    return intake.post(Content.Source.asInputStream(request));
  }
}
