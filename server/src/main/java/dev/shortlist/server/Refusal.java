package dev.shortlist.server;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Ends a request with a status, and a JSON body whose {@code error} gives the cause and the cure.
 */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;
  final transient Map<String, Object> body = new LinkedHashMap<>();

  Refusal(int status, String error) {
    super(error, null, false, false);
    this.status = status;
    body.put("error", error);
  }

  Refusal with(String field, Object value) {
    body.put(field, value);
    return this;
  }
}
