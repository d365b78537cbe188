package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;

/** A request that may take its route, and the status and headers of its answer. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
record Call(Route route, Request request, byte[] body, Response response) {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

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

  void sayStale(long seconds) {
    response.getHeaders().put("Shortlist-Stale-Seconds", seconds);
  }
}
