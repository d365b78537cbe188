package dev.shortlist.cli.demo;

import dev.shortlist.cli.local.LocalDeployment;
import dev.shortlist.cli.scenario.KarateClub;
import dev.shortlist.cli.scenario.Scenario;
import dev.shortlist.cli.scenario.Shoppers;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.StopSignal;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import dev.shortlist.server.Service;
import dev.shortlist.server.kafka.TopicReader;
import dev.shortlist.server.kafka.TopicWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Plays each scenario to one tenant per learner, all with the same visitors. Every figure shown is
 * read back from the decisions topic.
 */
final class Demo {
  private static final List<String> LEARNERS = List.of("auto", "topN", "random");

  /** The last round of each row of the table. */
  private static final List<Integer> STAGES = List.of(5, 20, 100, 400, 1_000);

  /** Stands among the learners for an {@code auto} that is told each visitor's context. */
  private static final String CONTEXT = "context";

  private static final String CONTEXT_TENANT = "clicks-" + CONTEXT;
  private static final List<String> CLICK_LEARNERS = List.of("auto", "thompson", "random", CONTEXT);
  private static final List<Integer> CLICK_STAGES = List.of(200, 800, 2_000);

  private static final String LIVE_TENANT = "shop";
  private static final int RATERS = 10;

  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final EventCodec eventCodec = new EventCodec();
  private final DecisionCodec decisionCodec = new DecisionCodec();
  private final Map<String, Decision> latest = new HashMap<>();
  private final Map<String, Long> sent = new HashMap<>();
  private final List<Decision> rankings = new ArrayList<>();
  private final LocalDeployment local;
  private final TopicWriter events;
  private final TopicReader decisions;
  private final StopSignal stop;

  Demo(LocalDeployment local, TopicWriter events, TopicReader decisions, StopSignal stop) {
    this.local = local;
    this.events = events;
    this.decisions = decisions;
    this.stop = stop;
  }

  /** Plays all scenarios on a new deployment, and prints the results as they come. */
  void run(long seed, PrintWriter out) {
    var club = new KarateClub();
    var shoppers = new Shoppers();
    play("karate", club, seed, new Scoreboard(out, LEARNERS, club.description()));
    play("shelf", shoppers, seed, new Scoreboard(out, LEARNERS, shoppers.description()));
    play(new Shop(seed), seed, new Scoreboard(out, CLICK_LEARNERS, Shop.DESCRIPTION));
    showShelves(out);
  }

  /**
   * Sends shoppers to a {@link LiveShop}, and to two shelves that learn from full rewards, until it
   * is stopped.
   */
  void keepShopping(long seed, Service http, PrintWriter out) {
    var shop = new LiveShop(seed);
    var shoppers = new Shoppers();
    Iterator<Reward> rewards = shoppers.rewards(seed).iterator();
    send(LIVE_TENANT, shop.configure());
    List<String> rated = configure("shelf", shoppers::configure, List.of("auto", "topN"), seed);
    await(rated);
    out.printf(
        "Shortlist is ready: watch it learn at %s#tenant=%s&context=cameFor=tea (Ctrl-C stops it)%n",
        http.address(), LIVE_TENANT);
    out.println(LiveShop.DESCRIPTION);
    out.flush();
    while (true) {
      if (shop.turnSeason()) {
        http.note(LIVE_TENANT, shop.visits(), "Tastes change");
        out.printf(
            Locale.ROOT,
            "Round %,d: tastes change. Shortlist has to learn anew, and the hold-out stays as it is.%n",
            shop.visits());
        out.flush();
      }
      shop.arrivals().forEach(rank -> send(LIVE_TENANT, rank));
      for (int i = 0; i < RATERS; i++) {
        reward(rewards.next(), rated);
      }
      // The answers come with the job's next checkpoint, which sets the pace.
      for (Decision answer : awaitRankings(List.of(LIVE_TENANT))) {
        shop.visit(answer).forEach(event -> send(LIVE_TENANT, event));
      }
    }
  }

  private void reward(Reward reward, List<String> tenants) {
    var event = new Event();
    event.setReward(reward);
    tenants.forEach(tenant -> send(tenant, event));
  }

  /**
   * Has each tenant rank for a batch of visitors, from this one on, and then tells it what they
   * did.
   */
  private void visit(Shop shop, long first, List<String> tenants) {
    for (String tenant : tenants) {
      for (int i = 0; i < Shop.BATCH; i++) {
        send(tenant, shop.peek(first + i, tenant.equals(CONTEXT_TENANT)));
      }
    }
    for (Decision answer : awaitRankings(tenants)) {
      String tenant = answer.getTenant();
      shop.visit(answer, tenant.equals(CONTEXT_TENANT)).forEach(event -> send(tenant, event));
    }
  }

  private void showShelves(PrintWriter out) {
    Shoppers.TASTES.forEach(taste -> send(CONTEXT_TENANT, Shop.peek(taste.name(), taste)));
    out.println();
    for (Decision answer : awaitRankings(List.of(CONTEXT_TENANT))) {
      out.printf(
          "  With context, a shopper who came for %-6s is shown %s%n",
          answer.getCause(), String.join(", ", answer.getRanking().getItems()));
    }
    out.flush();
  }

  private void play(String name, Scenario scenario, long seed, Scoreboard board) {
    List<String> tenants = configure(name, scenario::configure, LEARNERS, seed);
    Iterator<Reward> rewards = scenario.rewards(seed).iterator();
    int played = 0;
    for (int stage : STAGES) {
      for (; played < stage; played++) {
        reward(rewards.next(), tenants);
      }
      board.row(stage, await(tenants));
    }
    board.end();
  }

  private void play(Shop shop, long seed, Scoreboard board) {
    List<String> tenants = configure("clicks", shop::configure, CLICK_LEARNERS, seed);
    int visit = 0;
    for (int stage : CLICK_STAGES) {
      for (; visit < stage; visit += Shop.BATCH) {
        visit(shop, visit, tenants);
      }
      board.row(stage, await(tenants));
    }
    board.end();
  }

  /** Makes a tenant for each learner, and returns their names. */
  private List<String> configure(
      String name, Supplier<Configure> fresh, List<String> learners, long seed) {
    for (String learner : learners) {
      Configure configure = fresh.get();
      configure.setLearner(
          LearnerSettings.newBuilder().setType(learner.equals(CONTEXT) ? "auto" : learner).build());
      configure.setSeed(seed);
      send(name + "-" + learner, Event.newBuilder().setConfigure(configure).build());
    }
    return learners.stream().map(learner -> name + "-" + learner).toList();
  }

  /** Returns each tenant's answer to its latest event. */
  private List<Decision> await(List<String> tenants) {
    events.flush();
    return tenants.stream().map(tenant -> await(tenant, sent.getOrDefault(tenant, 0L))).toList();
  }

  /** Returns the answers to the ranks that these tenants were sent since the last call. */
  private List<Decision> awaitRankings(List<String> tenants) {
    await(tenants);
    List<Decision> answers = List.copyOf(rankings);
    rankings.clear();
    return answers;
  }

  private void send(String tenant, Event event) {
    stop.check();
    event.setTenant(tenant);
    sent.merge(tenant, 1L, Long::sum);
    events.send(tenant, eventCodec.encode(event, Format.AVRO), tenant);
  }

  private Decision await(String tenant, long sequence) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      Decision decision = latest.get(tenant);
      if (decision != null && decision.getSequence() == sequence) {
        return decision;
      }
      stop.check();
      if (System.nanoTime() - deadline > 0) {
        throw new CommandException(
            "no decision came for %s within %d s: %s"
                .formatted(
                    tenant,
                    PATIENCE.toSeconds(),
                    local.newFailure().orElse("the machine may be overloaded; try again")));
      }
      for (var record : decisions.poll()) {
        Decision next = decisionCodec.decode(record.value());
        latest.put(next.getTenant(), next);
        if (next.getRanking() != null) {
          rankings.add(next);
        }
      }
    }
  }
}
