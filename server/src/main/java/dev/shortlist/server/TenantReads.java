package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** Answers with one tenant's current decision, or with a page of tenants. */
final class TenantReads {
  private static final int USUAL_PAGE = 100;
  private static final int LONGEST_PAGE = 1_000;

  private final CurrentView view;
  private final TopicFollower follower;

  private record Listing(List<CurrentView.Summary> tenants, @Nullable String next) {}

  TenantReads(CurrentView view, TopicFollower follower) {
    this.view = view;
    this.follower = follower;
  }

  byte[] one(Call call) {
    checkReady(call);
    String name = call.tenant();
    CurrentView.Entry entry = view.find(name);
    if (entry == null) {
      throw new Refusal(404, "the tenant " + Text.quote(name) + " has no committed decision");
    }
    call.response().getHeaders().add(HttpHeader.ETAG, entry.etag());
    String known = call.request().getHeaders().get(HttpHeader.IF_NONE_MATCH);
    if (known != null && (known.contains(entry.etag()) || known.equals("*"))) {
      call.response().setStatus(304);
      return new byte[0];
    }
    return entry.json();
  }

  byte[] page(Call call) {
    checkReady(call);
    Fields query = Request.extractQueryParameters(call.request(), UTF_8);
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
    return Call.json(
        found.size() > limit
            ? new Listing(found.subList(0, limit), found.get(limit - 1).tenant())
            : new Listing(found, null));
  }

  private void checkReady(Call call) {
    if (!follower.isReady()) {
      throw new Refusal(503, "the server is still reading the current topic; try again");
    }
    call.sayStale(follower.staleSeconds());
  }
}
