package dev.shortlist.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import java.util.ArrayList;
import java.util.List;

/** A tenant in a market, with the events that it took and the decisions that it gave, as JSON. */
final class MarketTenant {
  final List<String> events = new ArrayList<>();
  final List<String> decisions = new ArrayList<>();
  final Tenant tenant;

  /** The decisions as a consumer sees them, who fills in the set where only its changes come. */
  final List<Decision> told = new ArrayList<>();

  private final String name;
  private final Market market;
  private final EventCodec eventCodec = new EventCodec();
  private final DecisionCodec decisionCodec = new DecisionCodec();

  MarketTenant(String name, Market market, Tenant tenant) {
    this.name = name;
    this.market = market;
    this.tenant = tenant;
  }

  /** Goes on after a saved tenant's last decision. */
  MarketTenant(SavedTenant saved, Tenant restored) {
    this(saved.name(), saved.market(), restored);
    told.add(decisionCodec.decode(saved.lastDecision().getBytes(UTF_8)));
  }

  static MarketTenant restore(SavedTenant saved) {
    return new MarketTenant(saved, saved.restore());
  }

  Decision shown() {
    return told.get(told.size() - 1);
  }

  String json(Decision decision) {
    return new String(decisionCodec.encode(decision, Format.JSON), UTF_8);
  }

  /** Returns this tenant's event with these parts, which are JSON with single quotes. */
  String event(String parts) {
    return ("{'tenant':'" + name + "'," + parts + "}").replace('\'', '"');
  }

  /** Applies the event with these parts, which must be accepted. */
  Result.Accepted send(String parts) {
    return accept(event(parts));
  }

  Result.Accepted accept(String event) {
    Result result = apply(event);
    if (!(result instanceof Result.Accepted accepted)) {
      throw new AssertionError(result + " for " + event);
    }
    events.add(event);
    for (Decision decision : accepted.decisions()) {
      decisions.add(json(decision));
      told.add(decision.getChangesOnly() ? filledIn(decision) : decision);
    }
    return accepted;
  }

  private Decision filledIn(Decision changes) {
    List<String> set = new ArrayList<>(told.isEmpty() ? List.of() : shown().getItems());
    set.removeAll(changes.getRemoved());
    set.addAll(changes.getAdded());
    return Decision.newBuilder(changes).setItems(set).build();
  }

  Result apply(String event) {
    return tenant.apply(eventCodec.decode(event.getBytes(UTF_8)));
  }

  /** Sends the events of a visit, and returns the result of the one that is the round. */
  Result.Accepted visit(int visit) {
    List<String> feedback = market.feedback(visit, shown());
    feedback.subList(0, feedback.size() - 1).forEach(this::send);
    return send(feedback.get(feedback.size() - 1));
  }

  /** Runs the market's trial from this visit on, and returns the mean worth of the sets shown. */
  double trial(int firstVisit) {
    double sum = 0;
    for (int visit = firstVisit; visit < firstVisit + market.trial; visit++) {
      sum += market.worth(shown().getItems());
      visit(visit);
    }
    return sum / market.trial;
  }
}
