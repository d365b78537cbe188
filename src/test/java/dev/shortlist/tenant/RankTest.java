package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.numbered;
import static dev.shortlist.testing.Json.tenant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Pin;
import dev.shortlist.schema.Rank;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.ranking.Ranker;
import dev.shortlist.tenant.internal.ranking.Snapshot;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a {@code rank} does, whatever has been learned. */
@SuppressWarnings("deprecation") // The job's own way to a snapshot.
class RankTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();

  @Test
  void everyShelfMeetsItsRequestAndIsAsLongAsCanBeInTheTenantAndFromItsSnapshots() {
    int checked = 0;
    for (int seed = 0; seed < 60; seed++) {
      RandomEvents events = new RandomEvents(new Random(seed));
      Journal journal = new Journal("t", SETTINGS);
      Snapshot patched = null;
      for (int step = 0; step < 200; step++) {
        journal.apply(events.next(), new byte[0]);
        Journal.Patch patch = step % 3 == 0 ? journal.takePatch(false) : null;
        if (patch == null) {
          continue;
        }
        patched = patched(patched, patch);
        Event peek = event("{'id':'p" + step + "','context':{'kind':1}}");
        peek.setRank(events.rank());
        peek.getRank().setPeek(true);
        Tenant copy = Tenant.restore(journal.tenant().save(), SETTINGS);
        if (copy.apply(peek) instanceof Result.Accepted accepted) {
          Ranking own = accepted.decision().getRanking();
          Ranking served = patched.rank((Step.Rank) EventReader.read(peek));
          assertThat(served.getItems())
              .as("seed %s, step %s", seed, step)
              .hasSameSizeAs(own.getItems());
          if (patch.isWhole()) {
            assertThat(served).as("seed %s, step %s", seed, step).isEqualTo(own);
          }
          checked += meets(peek.getRank(), served, copy.state.selection().catalogue) ? 1 : 0;
        }
      }
    }
    assertThat(checked).isGreaterThan(500);
  }

  @Test
  void statedChancesAreTheCountedOnesAfterTheFilters() {
    Tenant tenant = tenant("{'size':4,'items':" + numbered(30) + "}");
    Random random = new Random(1);
    for (int visit = 0; visit < 300; visit++) {
      List<String> shelf =
          shelf(tenant, "{'id':" + visit + ",'context':{'kind':" + visit % 2 + "},'rank':{}}");
      if (random.nextInt(3) == 0) {
        decide(
            tenant,
            "{'click':{'impression':" + visit + ",'item':" + shelf.get(random.nextInt(4)) + "}}");
      }
    }

    int calls = 3000;
    Map<String, Double> counted = new HashMap<>();
    Map<String, Double> stated = new HashMap<>();
    for (int call = 0; call < calls; call++) {
      Ranking ranking =
          decide(
                  tenant,
                  "{'id':'p"
                      + call
                      + "','context':{'kind':1},'rank':{'peek':true,'exclude':"
                      + numbered(12)
                      + ",'pin':[{'item':'promo','place':2}]}}")
              .getRanking();
      for (int place = 0; place < 4; place++) {
        String key = ranking.getItems().get(place) + " at " + place;
        counted.merge(key, 1.0 / calls, Double::sum);
        double chance = ranking.getProbabilities().get(place);
        assertThat(stated.computeIfAbsent(key, unused -> chance)).isEqualTo(chance);
      }
    }
    assertThat(stated).hasSizeGreaterThan(8).containsEntry("promo at 1", 1.0);
    assertThat(stated.values().stream().mapToDouble(chance -> chance).sum()).isEqualTo(4);
    stated.forEach(
        (key, chance) ->
            assertThat(counted.get(key))
                .as(key)
                .isCloseTo(chance, within(1e-9 + 4 * Math.sqrt(chance * (1 - chance) / calls))));
  }

  @Test
  void aRankIsItsImpressionAndAPeekIsNothingButADecision() {
    for (int seed = 0; seed < 40; seed++) {
      RandomEvents events = new RandomEvents(new Random(seed));
      Tenant ranked = tenant("{}");
      Tenant told = tenant("{}");
      for (int step = 0; step < 150; step++) {
        Event event = events.next();
        if (event.getRank() != null && ranked.isEmpty()) {
          continue;
        }
        Result result = ranked.apply(event);
        if (event.getRank() == null) {
          told.apply(event);
        } else if (result instanceof Result.Accepted accepted && !event.getRank().getPeek()) {
          Ranking shelf = accepted.decision().getRanking();
          boolean isLeftToCaller =
              shelf.getArm().equals("holdout")
                  && ranked.state.selection().configuration.holdout().getItems() == null;
          event.setRank(null);
          event.setImpression(
              new Impression(shelf.getItems(), null, null, shelf.getArm(), null, isLeftToCaller));
          assertThat(accept(told, event).earned()).isEqualTo(accepted.earned());
        }
      }
      // Only the sequence may differ.
      told.state.counters = ranked.state.counters;
      assertThat(ranked.save()).as("seed " + seed).isEqualTo(told.save());
    }
  }

  @Test
  void itAlwaysGetsADecisionAndItsRetryNone() {
    Tenant tenant =
        tenant("{'size':1,'items':['a','b'],'start':['b'],'batch':5,'emit':'onChange'}");
    Decision peeked = decide(tenant, "{'id':'v','rank':{'peek':true,'exclude':['b']}}");
    Decision shown = decide(tenant, "{'id':'v','rank':{}}");

    assertThat(peeked.getRanking()).isEqualTo(new Ranking(List.of("a"), List.of(1.0), "shortlist"));
    assertThat(peeked.getItems()).containsExactly("b");
    assertThat(shown.getRanking().getItems()).containsExactly("b");
    assertThat(List.of(peeked.getSequence(), shown.getSequence(), shown.getRound()))
        .containsExactly(2L, 3L, 1L);
    assertThat(tenant.apply(event("{'id':'v','rank':{}}"))).isEqualTo(new Result.Duplicate());
    assertThat(tenant.apply(event("{'id':'v','impression':{'items':['b']}}")))
        .isEqualTo(new Result.Duplicate());
  }

  @Test
  void anExcludedItemMakesWayForTheNextBestUnderAnyLearner() {
    for (String learner : List.of("auto", "topN", "oga")) {
      Tenant tenant =
          tenant("{'size':2,'items':['a','b','c','d','e'],'learner':{'type':'" + learner + "'}}");
      for (int i = 0; i < 200; i++) {
        decide(tenant, "{'reward':{'linear':{'e':9,'d':8,'c':5,'b':1}}}");
      }
      // oga keeps no order among the items that have no share.
      List<String> shelf = shelf(tenant, "{'rank':{'peek':true,'exclude':['e']}}");
      assertThat(shelf)
          .as(learner)
          .hasSize(2)
          .startsWith(learner.equals("oga") ? new String[] {"d"} : new String[] {"d", "c"});
    }
  }

  @Test
  void onlyBringsNewIdsIntoAnOpenCatalogueWithinTheirGroups() {
    Tenant tenant =
        tenant(
            "{'groups':[{'name':'tea','size':1,'prefix':'tea/'},{'name':'jam','size':2,'prefix':'jam/'}]}");
    decide(tenant, "{'catalogue':{'drop':['jam/gone']}}");

    assertThat(
            shelf(tenant, "{'id':'v','rank':{'only':['tea/1','tea/2','jam/gone','jam/1','rye']}}"))
        .containsExactly("tea/1", "jam/1");
    assertThat(shelf(tenant, "{'id':'w','rank':{'pin':[{'item':'tea/3','place':3}]}}"))
        .containsExactly("jam/1", "tea/3");
    assertThat(
            tenant.apply(
                event(
                    "{'id':'x','rank':{'pin':[{'item':'tea/1','place':1},{'item':'tea/9','place':2}]}}")))
        .isInstanceOfSatisfying(
            Result.Rejected.class,
            rejected -> assertThat(rejected.field()).isEqualTo("rank.pin[1].item"));
  }

  @Test
  void aPinThatIsOutOfStockStillFillsItsSlot() {
    Tenant tenant =
        tenant(
            "{'slots':[{'name':'hero','items':['a','b']},{'name':'s','items':['c']},{'name':'t','items':['d']}]}");
    decide(tenant, "{'availability':{'exclude':['a']}}");
    assertThat(shelf(tenant, "{'id':'v','rank':{'pin':[{'item':'a','place':1}]}}"))
        .containsExactlyInAnyOrder("a", "c", "d");
  }

  @Test
  void aSnapshotHearsOfADroppedIdThatWasNeverShown() {
    Journal journal = new Journal("t", SETTINGS);
    journal.apply(event("{'configure':{}}"), new byte[0]);
    Snapshot snapshot = Snapshot.of(journal.takePatch(true).bytes());
    journal.apply(event("{'catalogue':{'drop':['gone']}}"), new byte[0]);
    snapshot = patched(snapshot, journal.takePatch(false));

    assertThat(
            snapshot
                .rank(
                    (Step.Rank) EventReader.read(event("{'id':'v','rank':{'only':['gone','a']}}")))
                .getItems())
        .containsExactly("a");
  }

  @Test
  void anOrdinaryExclusionDoesNotReadTheCatalogue() {
    for (String configure :
        List.of(
            "'size':3,'learner':{'type':'topN'}",
            "'groups':[{'name':'hero','size':1,'items':['0']},{'name':'rest','size':2,'prefix':'x'}]")) {
      Tenant tenant = tenant("{" + configure + "}");
      for (int item = 0; item < 1000; item++) {
        decide(tenant, "{'reward':{'linear':{'0':5,'x" + item + "':" + 1.0 / (1 + item) + "}}}");
      }
      Selection selection = tenant.state.selection();
      Outlook own = selection.learner.outlook();
      Set<Integer> read = new HashSet<>();
      Outlook counting =
          new Outlook(
              own.pool(),
              item -> {
                read.add(item);
                return own.prospects().apply(item);
              },
              own.lifts(),
              own.daring());
      Step.Rank request =
          (Step.Rank) EventReader.read(event("{'id':'v','rank':{'exclude':['0']}}"));

      assertThat(
              Ranker.rank(
                      request,
                      null,
                      selection.catalogue,
                      counting,
                      tenant.state.bestFirst(),
                      new Coins(0),
                      0)
                  .getItems())
          .startsWith("x0", "x1");
      assertThat(read).as(configure).hasSizeLessThan(100);
    }
  }

  @Test
  void aShelfThatHasNoRoomBesideTheSetComesInADecisionOfItsOwnOrIsRefused() {
    Tenant tenant = new Tenant("t", new TenantSettings(SETTINGS.defaultConfigure(), 1 << 15));
    decide(tenant, "{'configure':{'size':40,'items':" + numbered(40) + "}}");

    List<Decision> decisions = accept(tenant, pinning(18)).decisions();
    assertThat(decisions).extracting(Decision::getChangesOnly).containsExactly(false, true);
    assertThat(decisions.get(1).getRanking().getItems()).hasSize(18);
    assertThat(tenant.apply(pinning(19)))
        .isInstanceOfSatisfying(
            Result.Rejected.class, rejected -> assertThat(rejected.field()).isEqualTo("rank.size"));
  }

  @Test
  void aJournalKeepsWhatWasShownAndNotWhoSawIt() {
    Journal journal = new Journal("t", SETTINGS);
    journal.apply(event("{'configure':{'size':2,'items':" + numbered(500) + "}}"), new byte[0]);
    byte[] saved = journal.save(true).bytes();
    Event rank = event("{'id':'v','rank':{'visitor':'somebody','only':[7]}}");
    journal.apply(rank, new EventCodec().encode(rank, Format.JSON));
    byte[] page = journal.takePage();

    assertThat(new String(page, UTF_8)).doesNotContain("somebody");
    assertThat(Journal.restore(saved, List.of(), List.of(page), SETTINGS).tenant().save())
        .isEqualTo(journal.tenant().save());
  }

  @Test
  void aPatchFollowsWhatHasChangedAndNotTheCatalogue() {
    Journal journal = new Journal("t", SETTINGS);
    journal.apply(event("{'configure':{'size':5,'items':" + numbered(50_000) + "}}"), new byte[0]);
    for (int visit = 0; visit < 1000; visit++) {
      journal.apply(
          event("{'id':" + visit + ",'context':{'kind':" + visit % 50 + "},'rank':{}}"),
          new byte[0]);
    }
    int whole = journal.takePatch(false).bytes().length;
    assertThat(journal.takePatch(false)).isNull();

    journal.apply(event("{'id':'v','context':{'kind':1},'rank':{}}"), new byte[0]);
    assertThat(journal.takePatch(false).bytes().length).isLessThan(whole / 50);
  }

  private static Snapshot patched(Snapshot snapshot, Journal.Patch patch) {
    if (patch.isWhole()) {
      return Snapshot.of(patch.bytes());
    }
    snapshot.apply(patch.bytes());
    return snapshot;
  }

  private static Event pinning(int count) {
    Event event = event("{'id':" + count + "}");
    List<Pin> pins =
        IntStream.rangeClosed(1, count)
            .mapToObj(place -> new Pin("%01000d".formatted(place), place))
            .toList();
    event.setRank(new Rank(null, null, pins, count, null, true));
    return event;
  }

  private static List<String> shelf(Tenant tenant, String json) {
    return decide(tenant, json).getRanking().getItems();
  }

  /**
   * Holds a shelf to the definition, and returns true, unless the request names ids that the
   * catalogue lacks or excludes.
   */
  private static boolean meets(Rank request, Ranking ranking, Catalogue catalogue) {
    Ids ids = catalogue.ids();
    Matroid matroid = catalogue.matroid();
    List<String> pinned = request.getPin().stream().map(Pin::getItem).toList();
    List<String> offered =
        request.getOnly() == null ? ids.live().mapToObj(ids::name).toList() : request.getOnly();
    if (!offered.stream().allMatch(id -> ids.find(id) >= 0)
        || !pinned.stream()
            .mapToInt(ids::find)
            .allMatch(item -> item >= 0 && matroid.isAvailable(item))) {
      return false;
    }
    Predicate<Stream<String>> isAllowed =
        set -> matroid.isIndependent(set.mapToInt(ids::find).sorted().toArray());
    List<String> shelf = ranking.getItems();
    int size = Objects.requireNonNullElse(request.getSize(), catalogue.constraint().largestSet());
    assertThat(shelf)
        .doesNotHaveDuplicates()
        .hasSizeLessThanOrEqualTo(size)
        .allMatch(
            id ->
                pinned.contains(id)
                    || (offered.contains(id) && !request.getExclude().contains(id)));
    assertThat(isAllowed.test(shelf.stream())).isTrue();
    assertThat(shelf.containsAll(pinned)).isTrue();
    if (shelf.size() == size) {
      request
          .getPin()
          .forEach(pin -> assertThat(shelf.get(pin.getPlace() - 1)).isEqualTo(pin.getItem()));
    } else {
      assertThat(offered)
          .noneMatch(
              id ->
                  !shelf.contains(id)
                      && !request.getExclude().contains(id)
                      && isAllowed.test(Stream.concat(shelf.stream(), Stream.of(id))));
    }
    return true;
  }
}
