package dev.shortlist.release;

import static dev.shortlist.release.Market.CACHE;
import static dev.shortlist.release.Market.CLICKS;
import static dev.shortlist.release.Market.IMPRESSIONS;
import static dev.shortlist.release.Market.ITEMS;
import static dev.shortlist.release.Market.SHELF;
import static dev.shortlist.release.Market.TOTALS;
import static dev.shortlist.release.Market.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.release.SavedTenant.Awaited;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Trains and saves tenants with whichever release is on the class path. */
final class TenantRecorder {
  private static final String LISTED = "'items':" + quoted(ITEMS);
  private static final String SIZE = "'size':5," + LISTED;
  private static final String GROUPS =
      LISTED
          + ",'groups':[{'name':'even','size':2,'prefix':'even/'},{'name':'odd','size':3,'prefix':'odd/'}]";
  private static final String FOREST =
      "'forest':"
          + IntStream.range(0, ITEMS.size())
              .mapToObj(
                  i ->
                      "{'item':'%s','from':'%s','to':'%s'}"
                          .formatted(ITEMS.get(i), i % 6, (i + 1 + i / 12) % 6))
              .toList();
  private static final String SLOTS =
      "'slots':"
          + IntStream.range(0, 5)
              .mapToObj(
                  s ->
                      "{'name':'%s','items':%s}"
                          .formatted(s, quoted(ITEMS.subList(10 * s, 10 * s + 20))))
              .toList();

  private static final String ORDERED = SIZE + ",'order':'best'";
  private static final String AWAIT = ",'awaitClicks':16";

  // Leaves one reward in a batch of three.
  private static final int VISITS = 400;
  // Few enough for the journal of any learner.
  private static final int LAST_VISITS = 2;

  private enum With {
    /** Two items of the set are excluded, halfway through. */
    EXCLUSION,
    /** A prediction is pending when the tenant is saved. */
    PREDICTION,
    /** Impressions await their clicks, and clicks their impressions. */
    WAITING,
    /** The last visits are in pages of the journal, and not in the save. */
    JOURNAL
  }

  /**
   * A tenant at the end of its training.
   *
   * @param earlier its save before the last visits
   * @param earlierEvents how many of its events that save holds
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Trained(
      MarketTenant shop,
      double totalEarned,
      List<String> excluded,
      List<Awaited> awaited,
      byte[] earlier,
      int earlierEvents) {

    List<String> lastEvents() {
      return shop.events.subList(earlierEvents, shop.events.size());
    }
  }

  private final ObjectMapper json = new ObjectMapper();
  private final List<String> saved = new ArrayList<>();
  private final List<String> firstEvents = new ArrayList<>();
  private final List<String> lastEvents = new ArrayList<>();
  private final List<String> awaitedEvents = new ArrayList<>();

  private TenantRecorder() {}

  /** Writes the saved tenants into a folder, and beside them the events for the job's pins. */
  public static void main(String[] folder) throws IOException {
    TenantRecorder recorder = new TenantRecorder();
    recorder.auto();
    recorder.others();
    recorder.forTheJob();
    Files.write(Path.of(folder[0], "tenants"), recorder.saved);
    Files.write(Path.of(folder[0], "first-events"), recorder.firstEvents);
    Files.write(Path.of(folder[0], "last-events"), recorder.lastEvents);
    Files.write(Path.of(folder[0], "awaited"), recorder.awaitedEvents);
  }

  private void auto() throws IOException {
    add("auto-shelf", SHELF, VISITS, SIZE);
    add("auto-shelf-pipage", SHELF, VISITS, SIZE + ",'rounding':'pipage'");
    add("auto-shelf-open", SHELF, VISITS, "'size':5,'rounding':'swap'");
    add("auto-mid-batch", SHELF, VISITS, SIZE + ",'batch':3");
    add("auto-prediction", SHELF, VISITS, SIZE, With.PREDICTION);
    add("auto-exclusions", SHELF, VISITS, SIZE, With.EXCLUSION);
    add("auto-cache", CACHE, VISITS, "'size':12,'rounding':'sticky'");
    add("auto-cache-on-change", CACHE, 2000, "'size':12,'rounding':'sticky','emit':'onChange'");
    add("auto-groups", SHELF, VISITS, GROUPS);
    add("auto-groups-sticky", SHELF, VISITS, GROUPS + ",'size':4,'rounding':'sticky'");
    add("auto-forest", SHELF, VISITS, FOREST);
    add("auto-forest-swap", SHELF, VISITS, FOREST + ",'rounding':'swap'");
    add("auto-slots", SHELF, VISITS, SLOTS);
    add("auto-slots-pipage", SHELF, VISITS, SLOTS + ",'rounding':'pipage'");
    add("auto-clicks", CLICKS, 20_000, SIZE);
    add("auto-clicks-sticky", CLICKS, 20_000, SIZE + ",'rounding':'sticky'");
    add("auto-totals", TOTALS, 40_000, SIZE);
    add("auto-shelf-journal", SHELF, VISITS, SIZE + ",'batch':3", With.EXCLUSION, With.JOURNAL);
    add("auto-ordered-journal", SHELF, VISITS, ORDERED, With.JOURNAL);
    add("auto-changes-journal", CACHE, 2000, "'size':12,'emit':'changes'", With.JOURNAL);
    add("auto-impressions", IMPRESSIONS, 20_000, SIZE + AWAIT, With.WAITING);
    add(
        "auto-impressions-ordered-journal",
        IMPRESSIONS,
        20_000,
        ORDERED + AWAIT,
        With.WAITING,
        With.JOURNAL);
  }

  private void others() throws IOException {
    for (String type : List.of("oga", "oma", "ftrl", "meta", "topN", "random")) {
      String learner = ",'learner':{'type':'" + type + "'}";
      add(
          type + "-groups",
          SHELF,
          100,
          GROUPS + learner + ",'batch':3",
          With.EXCLUSION,
          With.PREDICTION);
      add(type + "-open", SHELF, 100, "'size':3,'rounding':'sticky'" + learner);
    }
    add("oga-forest", SHELF, 100, FOREST + ",'learner':{'type':'oga','eta':0.1}");
    add("oma-slots", SHELF, 100, SLOTS + ",'learner':{'type':'oma','eta':0.5}");
    add("fsf", SHELF, 100, SIZE + ",'learner':{'type':'fsf'},'batch':3", With.EXCLUSION);
    add("tabularGreedy", SHELF, 100, GROUPS + ",'learner':{'type':'tabularGreedy','colors':2}");
    String liraoco =
        "'size':2,'items':"
            + quoted(ITEMS.subList(0, 8))
            + ",'learner':{'type':'liraoco','window':3";
    add("liraoco", TOTALS, 100, liraoco + "}");
    add("liraoco-barrier", TOTALS, 100, liraoco + ",'barrier':true}");
    String thompson = ",'learner':{'type':'thompson'}";
    add("thompson", IMPRESSIONS, 100, ORDERED + AWAIT + thompson, With.WAITING);
    add("thompson-journal", IMPRESSIONS, 100, GROUPS + thompson, With.WAITING, With.JOURNAL);
    add(
        "oga-impressions",
        IMPRESSIONS,
        100,
        SIZE + ",'learner':{'type':'oga'},'batch':3",
        With.WAITING);
    add(
        "topN-changes-journal",
        CACHE,
        100,
        "'size':3,'emit':'changes','learner':{'type':'topN'}",
        With.JOURNAL);
  }

  /** These train briefly, so that a tenant remembers the ids of all its events. */
  private void forTheJob() throws IOException {
    addToJob("auto-mid-batch", SHELF, SIZE + ",'batch':3", With.EXCLUSION, With.PREDICTION);
    addToJob("auto-ordered", SHELF, ORDERED);
    addToJob("auto-cache", CACHE, "'size':12");
    addToJob("auto-clicks", IMPRESSIONS, SIZE, With.WAITING);
    addToJob("auto-clicks-ordered", IMPRESSIONS, ORDERED, With.WAITING);
    addToJob("thompson", IMPRESSIONS, SIZE + ",'learner':{'type':'thompson'}", With.WAITING);
    // So many bytes of ids that a checkpoint keeps them apart from the save.
    List<String> large = new ArrayList<>(ITEMS);
    IntStream.range(0, 100).forEach(i -> large.add("%0100d".formatted(i)));
    addToJob("auto-long-ids", SHELF, "'size':5,'items':" + quoted(large));
  }

  private void addToJob(String name, Market market, String configure, With... with)
      throws IOException {
    Trained trained = train(name, market, 100, configure, List.of(with));
    firstEvents.addAll(trained.shop.events.subList(0, trained.earlierEvents));
    lastEvents.addAll(trained.lastEvents());
    for (Awaited awaited : trained.awaited) {
      awaitedEvents.add(json.writeValueAsString(awaited));
    }
  }

  private void add(String name, Market market, int visits, String configure, With... with)
      throws IOException {
    Trained trained = train(name, market, visits, configure, List.of(with));
    MarketTenant shop = trained.shop;
    MarketTenant untrained = open(name, market, configure);
    if (!trained.excluded.isEmpty()) {
      untrained.send(exclusion(trained.excluded));
    }
    boolean hasJournal = List.of(with).contains(With.JOURNAL);
    byte[] state = hasJournal ? trained.earlier : shop.tenant.save();
    List<byte[]> pages = hasJournal ? pages(state, trained.lastEvents()) : List.of();
    List<String> withId = shop.events.stream().filter(event -> event.contains("\"id\"")).toList();
    String lastDecision = shop.json(shop.shown());
    shop.decisions.clear();
    double worth = shop.trial(visits);
    saved.add(
        json.writeValueAsString(
            new SavedTenant(
                name,
                market,
                visits,
                trained.totalEarned,
                lastDecision,
                trained.excluded,
                withId.subList(Math.max(0, withId.size() - 8), withId.size()),
                worth,
                untrained.trial(visits),
                name.startsWith("auto") ? List.of() : shop.decisions,
                state,
                pages,
                trained.awaited)));
  }

  private static Trained train(
      String name, Market market, int visits, String configure, List<With> with) {
    MarketTenant shop = open(name, market, configure);
    double totalEarned = 0;
    List<String> excluded = List.of();
    List<Awaited> awaited = new ArrayList<>();
    byte[] earlier = {};
    int earlierEvents = 0;
    for (int visit = 0; visit < visits; visit++) {
      if (visit == visits / 2 && with.contains(With.EXCLUSION)) {
        excluded = List.copyOf(shop.shown().getItems().subList(0, 2));
        shop.send(exclusion(excluded));
      }
      if (visit == visits - LAST_VISITS) {
        earlier = shop.tenant.save();
        earlierEvents = shop.events.size();
      }
      List<String> shown = shop.shown().getItems();
      totalEarned += shop.visit(visit).earned();
      // Once before the last visits and once among them: in a save, and in a page.
      if (with.contains(With.WAITING)
          && (visit == visits - LAST_VISITS - 1 || visit == visits - 1)) {
        awaited.addAll(leaveWaiting(shop, visit, shown, market.taste(visit).get(0)));
      }
    }
    if (with.contains(With.PREDICTION)) {
      shop.send("'id':'forecast','prediction':" + market.reward(visits));
    }
    return new Trained(shop, totalEarned, excluded, awaited, earlier, earlierEvents);
  }

  /** Sends a click without its impression. Returns that impression, and clicks on the visit's. */
  private static List<Awaited> leaveWaiting(
      MarketTenant shop, int visit, List<String> shown, String wanted) {
    shop.send(Market.click("delayed" + visit, ITEMS.get(1), 0.25));
    String impression = "'id':'delayed" + visit + "'," + Market.impression(ITEMS.subList(0, 3));
    List<Awaited> awaited = new ArrayList<>(List.of(new Awaited(shop.event(impression), 0.25)));
    for (String item : shown) {
      // The wanted item has had its click, and a second one earns nothing.
      double earned = item.equals(wanted) ? 0 : 2;
      awaited.add(new Awaited(shop.event(Market.click("v" + visit, item, 2)), earned));
    }
    return awaited;
  }

  /** Returns a page for each event that follows a save. */
  private static List<byte[]> pages(byte[] save, List<String> events) {
    Journal journal = Journal.restore(save, List.of(), List.of(), Pins.SETTINGS);
    List<byte[]> pages = new ArrayList<>();
    for (String event : events) {
      byte[] encoded = event.getBytes(UTF_8);
      journal.apply(new EventCodec().decode(encoded), encoded);
      pages.add(Objects.requireNonNull(journal.takePage(), "the journal is full"));
    }
    return pages;
  }

  private static String exclusion(List<String> items) {
    return "'id':'out','availability':{'exclude':" + quoted(items) + "}";
  }

  private static MarketTenant open(String name, Market market, String configure) {
    MarketTenant shop = new MarketTenant(name, market, new Tenant(name, Pins.SETTINGS));
    shop.send("'configure':{" + configure + "}");
    return shop;
  }
}
