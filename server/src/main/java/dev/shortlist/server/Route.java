package dev.shortlist.server;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** All that the server answers. A test holds docs/openapi.yaml to this list. */
enum Route {
  PAGE("GET", "/", Right.NONE),
  HEALTH("GET", "/health", Right.NONE),
  METRICS("GET", "/metrics", Right.NONE),
  TENANTS("GET", "/v1/tenants", Right.READ),
  TENANT("GET", "/v1/tenants/{tenant}", Right.READ),
  STATUS("GET", "/v1/status/{tenant}", Right.READ),
  ITEMS("GET", "/v1/items/{tenant}", Right.READ),
  REJECTED("GET", "/v1/rejected", Right.READ),
  // Room for the largest event.
  EVENTS("POST", "/v1/events", Right.WRITE, 9 << 20),
  RANK("POST", "/v1/rank/{tenant}", Right.EITHER, 1 << 20);

  enum Right {
    NONE,
    READ,
    WRITE,
    /** Reading or writing. The endpoint demands more where the request needs it. */
    EITHER
  }

  final String method;
  final String path;
  final Right right;
  final int mostBodyBytes;

  /** The path up to its tenant. All that follows is the name, slashes too. */
  final String prefix;

  Route(String method, String path, Right right) {
    this(method, path, right, 0);
  }

  Route(String method, String path, Right right, int mostBodyBytes) {
    this.mostBodyBytes = mostBodyBytes;
    this.method = method;
    this.path = path;
    this.right = right;
    prefix = path.replace("{tenant}", "");
  }

  /** Finds the route of a path that is still percent-encoded. */
  static Route of(String path) {
    for (Route route : values()) {
      if (route.path.equals(route.prefix)
          ? path.equals(route.path)
          : path.startsWith(route.prefix)) {
        return route;
      }
    }
    throw new Refusal(
        404,
        Stream.of(values())
            .map(route -> route.path)
            .collect(joining(" ", "there is no such path; these are there: ", "")));
  }
}
