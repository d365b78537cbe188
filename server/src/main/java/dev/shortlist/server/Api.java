package dev.shortlist.server;

import dev.shortlist.codec.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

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

  private final Semaphore room = Upload.roomInHeap();
  private final Metrics metrics;
  private final Consumer<String> warnings;

  Api(
      Access access,
      Function<Route, Endpoint> endpointOf,
      Metrics metrics,
      Consumer<String> warnings) {
    this.metrics = metrics;
    this.warnings = warnings;
    this.access = access;
    for (Route route : Route.values()) {
      endpoints.put(route, endpointOf.apply(route));
    }
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    ALWAYS.forEach(response.getHeaders()::add);
    response.getHeaders().add(JSON_TYPE);
    response.setStatus(200);
    var upload = new Upload(request, room);
    Route route = null;
    CompletableFuture<byte[]> answer;
    try {
      route = Route.of(request.getHttpURI().getPath());
      answer = answer(route, request, upload, response);
    } catch (Refusal refusal) {
      answer = CompletableFuture.failedFuture(refusal);
    }
    Route taken = route;
    var unused =
        answer
            .exceptionally(failure -> refuse(asRefusal(failure, taken), response))
            .thenAccept(body -> send(body, taken, upload, response, callback))
            .exceptionally(
                failure -> {
                  callback.failed(failure);
                  return null;
                });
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

  private CompletableFuture<byte[]> answer(
      Route route, Request request, Upload upload, Response response) {
    access.check(request, route);
    if (!route.method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, route.method.replace("GET", "GET, HEAD"));
      throw new Refusal(405, route.path + " takes only " + route.method);
    }
    return upload.read(route).thenApply(body -> answer(new Call(route, request, body, response)));
  }

  private byte[] answer(Call call) {
    try {
      return Objects.requireNonNull(endpoints.get(call.route())).answer(call);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CompletionException(e);
    }
  }

  /** A failure that was not foreseen is the operator's to know of, and not the client's. */
  private Refusal asRefusal(Throwable failure, @Nullable Route route) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof Refusal refusal) {
      return refusal;
    }
    boolean isMemory = cause instanceof OutOfMemoryError;
    warnings.accept(
        "a call of %s failed: %s"
            .formatted(
                route == null ? "no route" : route.path,
                isMemory ? "the heap is full; raise -Xmx" : Text.escape(cause.toString())));
    return isMemory
        ? new Refusal(503, "the server is short of memory; try again")
        : new Refusal(500, "the server failed; its log has the cause");
  }

  private static byte[] refuse(Refusal refusal, Response response) {
    response.setStatus(refusal.status);
    HttpFields.Mutable headers = response.getHeaders().put(JSON_TYPE);
    switch (refusal.status) {
      case 401 -> headers.put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
      case 408 -> headers.put(HttpHeader.CONNECTION, "close");
      case 415 -> headers.put(HttpHeader.ACCEPT_ENCODING, "gzip");
      case 503 -> headers.put(HttpHeader.RETRY_AFTER, 1);
      default -> {}
    }
    return Call.json(refusal.body);
  }

  private void send(
      byte[] body, @Nullable Route route, Upload upload, Response response, Callback callback) {
    upload.release();
    long nanos = System.nanoTime() - response.getRequest().getHeadersNanoTime();
    metrics.answered(route, response.getStatus(), nanos);
    // A 304 tells the length of the body that it stands for.
    response.getHeaders().put(HttpHeader.CONTENT_LENGTH, body.length);
    response.write(
        true,
        ByteBuffer.wrap(body, 0, response.getStatus() == 304 ? 0 : body.length),
        Callback.from(() -> upload.finish(callback), callback::failed));
  }
}
