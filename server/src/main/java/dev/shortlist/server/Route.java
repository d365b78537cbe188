package dev.shortlist.server;

/** All that the server answers. A test holds docs/openapi.yaml to this list. */
enum Route {
  PAGE("GET", "/", Right.NONE),
  HEALTH("GET", "/health", Right.NONE),
  TENANTS("GET", "/v1/tenants", Right.READ),
  TENANT("GET", "/v1/tenants/{tenant}", Right.READ),
  EVENTS("POST", "/v1/events", Right.WRITE),
  RANK("POST", "/v1/rank/{tenant}", Right.EITHER);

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

  /** The path up to its tenant. All that follows is the name, slashes too. */
  final String prefix;

  Route(String method, String path, Right right) {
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
        404, "there is no such path; see /v1/tenants, /v1/events, /v1/rank/{tenant} and /health");
  }
}
