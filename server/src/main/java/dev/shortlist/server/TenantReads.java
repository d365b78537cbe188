package dev.shortlist.server;

import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** Answers with one tenant's current decision, or with a page of tenants. */
final class TenantReads {

  private final CurrentView view;
  private final TopicFollower follower;

  private record Listing(List<CurrentView.Summary> tenants, @Nullable String next) {}

  TenantReads(CurrentView view, TopicFollower follower) {
    this.view = view;
    this.follower = follower;
  }

  byte[] one(Call call) {
    follower.checkReady();
    CurrentView.Entry entry = view.find(call.tenant());
    call.sayStale(
        entry == null ? follower.staleSeconds() : follower.staleSeconds(entry.partition()));
    if (entry == null) {
      follower.checkComplete();
      throw view.missing(call.tenant(), "committed decision");
    }
    call.response().getHeaders().add(HttpHeader.ETAG, entry.etag());
    if (call.request().getHeaders().getValuesList(HttpHeader.IF_NONE_MATCH).stream()
        .anyMatch(known -> known.contains(entry.etag()) || known.equals("*"))) {
      call.response().setStatus(304);
    }
    return entry.json();
  }

  byte[] page(Call call) {
    follower.checkReady();
    call.sayStale(follower.staleSeconds());
    var query = new Query(call, "prefix", "search", "after", "limit");
    int limit = query.limit();
    List<CurrentView.Summary> found =
        view.list(query.text("prefix"), query.search(), query.text("after"), limit + 1);
    return Call.json(
        found.size() > limit
            ? new Listing(found.subList(0, limit), found.get(limit - 1).tenant())
            : new Listing(found, null));
  }
}
