package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.function.IntConsumer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;

/** A request that may take its route, and the status and headers of its answer. */
record Call(Route route, Request request, Response response) {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
  private static final Duration LONGEST_UPLOAD = Duration.ofSeconds(30);

  static byte[] json(Object body) {
    try {
      return JSON.writeValueAsBytes(body);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the name that the path ends with. */
  String tenant() {
    String encoded = request.getHttpURI().getPath().substring(route.prefix.length());
    try {
      // URLDecoder reads a plus as a space, which holds for a query but not for a path.
      return URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "the tenant's name is not percent-encoded; write % as %25");
    }
  }

  /**
   * Reads the body.
   *
   * @param admit hears how many bytes are about to be held, and may throw a {@link Refusal}
   */
  byte[] body(IntConsumer admit) throws IOException {
    long start = System.nanoTime();
    InputStream in = Content.Source.asInputStream(request);
    var body = new ByteArrayOutputStream();
    byte[] buffer = new byte[2048];
    for (int count = 0; count >= 0; count = in.read(buffer)) {
      if (System.nanoTime() - start > LONGEST_UPLOAD.toNanos()) {
        throw new Refusal(408, "the body took over 30 s to arrive, and nothing was sent; split it");
      }
      admit.accept(body.size() + count);
      body.write(buffer, 0, count);
    }
    return body.toByteArray();
  }

  void sayStale(long seconds) {
    response.getHeaders().put("Shortlist-Stale-Seconds", seconds);
  }
}
