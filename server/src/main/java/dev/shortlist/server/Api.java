package dev.shortlist.server;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Hands each request that may pass to the {@link Endpoint} of its route, and words refusals. */
final class Api extends Handler.Abstract {
  private static final HttpField JSON_TYPE =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, "application/json");
  private static final List<HttpField> ALWAYS =
      List.of(
          new PreEncodedHttpField(HttpHeader.CACHE_CONTROL, "no-cache"),
          new PreEncodedHttpField("X-Content-Type-Options", "nosniff"),
          new PreEncodedHttpField("Cross-Origin-Resource-Policy", "same-origin"));

  private final Access access;
  private final Map<Route, Endpoint> endpoints = new EnumMap<>(Route.class);

  Api(Access access, Function<Route, Endpoint> endpointOf) {
    this.access = access;
    for (Route route : Route.values()) {
      endpoints.put(route, endpointOf.apply(route));
    }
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
      body = Call.json(refusal.body);
    }
    response.write(true, ByteBuffer.wrap(body), callback);
    return true;
  }

  /** Words what the server itself refuses, such as a broken address, like any other refusal. */
  static boolean handleError(Request request, Response response, Callback callback) {
    response.getHeaders().put(JSON_TYPE);
    String error =
        response.getStatus() < 500
                && request.getAttribute(ErrorHandler.ERROR_MESSAGE) instanceof String message
            ? message
            : HttpStatus.getMessage(response.getStatus());
    response.write(true, ByteBuffer.wrap(Call.json(Map.of("error", error))), callback);
    return true;
  }

  private byte[] answer(Request request, Response response) throws Exception {
    Route route = Route.of(request.getHttpURI().getPath());
    access.check(request, route);
    if (!route.method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, route.method);
      throw new Refusal(405, route.path + " takes only " + route.method);
    }
    return Objects.requireNonNull(endpoints.get(route)).answer(new Call(route, request, response));
  }
}
