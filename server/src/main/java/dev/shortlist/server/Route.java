package dev.shortlist.server;

/** All that the server answers. A test holds docs/openapi.yaml to this list. */
enum Route {
  PAGE("GET", "/", Right.NONE),
  HEALTH("GET", "/health", Right.NONE),
  TENANTS("GET", "/v1/tenants", Right.READ),
  TENANT("GET", "/v1/tenants/{tenant}", Right.READ),
  EVENTS("POST", "/v1/events", Right.WRITE);

  enum Right {
    NONE,
    READ,
    WRITE
  }

  static final String TENANT_PREFIX = "/v1/tenants/";

  final String method;
  final String path;
  final Right right;

  Route(String method, String path, Right right) {
    this.method = method;
    this.path = path;
    this.right = right;
  }

  /** Finds the route of a path that is still percent-encoded. */
  static Route of(String path) {
    if (path.startsWith(TENANT_PREFIX)) {
      return TENANT;
    }
    for (Route route : values()) {
      if (route.path.equals(path)) {
        return route;
      }
    }
    throw new Refusal(404, "there is no such path; see /v1/tenants, /v1/events and /health");
  }
}
