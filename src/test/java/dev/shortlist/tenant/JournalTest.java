package dev.shortlist.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.testing.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JournalTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();

  private final EventCodec codec = new EventCodec();

  @Test
  void aSaveAndItsPagesRestoreTheTenantBitForBit() {
    int restoredPages = 0;
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      RandomEvents events = new RandomEvents(random);
      Tenant kept = new Tenant("t", SETTINGS);
      Journal journal = new Journal("t", SETTINGS);
      byte[] saved = journal.save(true).bytes();
      List<byte[]> pages = new ArrayList<>();
      for (int step = 0; step < 200; step++) {
        Event event = events.next();
        assertThat(apply(journal, event)).isEqualTo(kept.apply(event));
        if (random.nextBoolean()) {
          byte[] page = journal.takePage();
          if (page == null) {
            saved = journal.save(true).bytes();
            pages.clear();
          } else {
            pages.add(page);
          }
          Journal restored = Journal.restore(saved, List.of(), pages, SETTINGS);
          assertThat(restored.tenant().save())
              .as("seed %d, step %d", seed, step)
              .isEqualTo(kept.save());
          journal = random.nextBoolean() ? restored : journal;
          restoredPages += pages.size();
        }
      }
    }
    assertThat(restoredPages).isGreaterThan(1_000);
  }

  @ParameterizedTest
  @CsvSource({"emit,changes,7", "order,best,7", "emit,changes,unknown", "order,best,unknown"})
  void whatConsumersWereToldHoldsWhereTheEventsNowLeadElsewhere(
      String field, String value, String item) {
    String configure = "{'configure':{'size':2,'" + field + "':'" + value + "'}}";
    String include = "{'availability':{'include':" + Json.numbered(3_000) + "}}";
    Journal journal = new Journal("t", SETTINGS);
    Set<String> consumer = new HashSet<>();
    follow(consumer, apply(journal, Json.event(configure)));
    follow(consumer, apply(journal, Json.event(include)));
    byte[] saved = journal.save(true).bytes();
    // The journal is given other bytes, as if a later learner took the event otherwise.
    byte[] other = codec.encode(Json.event("{'reward':{}}"), Format.AVRO);
    follow(consumer, journal.apply(Json.event("{'reward':{'linear':{'" + item + "':1}}}"), other));
    assertThat(consumer).contains(item);

    Journal restored = Journal.restore(saved, List.of(), List.of(journal.takePage()), SETTINGS);
    assertThat(restored.tenant().restate()).isEqualTo(journal.tenant().restate());
    Result.Accepted next =
        (Result.Accepted) apply(restored, Json.event("{'reward':{'linear':{'8':1}}}"));

    follow(consumer, next);
    assertThat(next.decision().getSequence()).isEqualTo(4);
    assertThat(consumer)
        .containsExactlyInAnyOrderElementsOf(restored.tenant().restate().get(0).getItems());
  }

  @Test
  void anEventThatThisReleaseRefusesFailsTheRestoreAndIsNamed() {
    Journal journal = new Journal("t", SETTINGS);
    apply(journal, Json.event("{'configure':{'items':" + Json.numbered(300) + "}}"));
    byte[] saved = journal.save(true).bytes();
    byte[] refused = codec.encode(Json.event("{'reward':{'linear':{'7':-1}}}"), Format.AVRO);
    journal.apply(Json.event("{'reward':{'linear':{'7':1}}}"), refused);
    List<byte[]> pages = List.of(journal.takePage());

    assertThatIllegalStateException()
        .isThrownBy(() -> Journal.restore(saved, List.of(), pages, SETTINGS))
        .withMessageContainingAll("tenant \"t\"", "reward.linear[\"7\"] is -1.0", "savepoint");
  }

  @Test
  void anEventCountsThoughThisReleaseHoldsTooManyLongIdsForIt() {
    TenantSettings tight = new TenantSettings(SETTINGS.defaultConfigure(), 32 << 10);
    Journal journal = new Journal("t", tight);
    apply(journal, Json.event("{'configure':{'size':12}}"));
    apply(journal, Json.event("{'availability':{'include':" + Json.numbered(3_000) + "}}"));
    byte[] saved = journal.save(true).bytes();
    IntFunction<Event> fourLongIds =
        kind ->
            Json.event(
                "{'id':'"
                    + kind
                    + "','availability':{'include':"
                    + IntStream.range(0, 4)
                        .mapToObj(i -> "'" + kind + i + "x".repeat(1_000) + "'")
                        .toList()
                    + "}}");
    // As if the replay kept four long ids that the writer had forgotten.
    journal.apply(Json.event("{'reward':{}}"), codec.encode(fourLongIds.apply(1), Format.AVRO));
    apply(journal, fourLongIds.apply(2));

    Tenant restored =
        Journal.restore(saved, List.of(), List.of(journal.takePage()), tight).tenant();

    assertThat(Tenant.describe(restored.save(), tight).knownItems()).isEqualTo(3_008);
    assertThat(restored.apply(fourLongIds.apply(2))).isInstanceOf(Result.Duplicate.class);
    assertThat(restored.apply(fourLongIds.apply(3))).isInstanceOf(Result.Rejected.class);
  }

  @Test
  void aLowerLimitDoesNotUndoAnAcceptedEvent() {
    Journal journal = new Journal("t", SETTINGS);
    apply(journal, Json.event("{'configure':{'size':12}}"));
    apply(journal, Json.event("{'availability':{'include':" + Json.numbered(3_000) + "}}"));
    byte[] saved = journal.save(true).bytes();
    List<String> ids =
        IntStream.range(0, 9).mapToObj(i -> "'" + i + "x".repeat(1_000) + "'").toList();
    apply(journal, Json.event("{'availability':{'include':" + ids + "}}"));

    TenantSettings lower = new TenantSettings(SETTINGS.defaultConfigure(), 32 << 10);
    assertThat(
            Journal.restore(saved, List.of(), List.of(journal.takePage()), lower).tenant().save())
        .isEqualTo(journal.tenant().save());
  }

  @Test
  void aLargeCataloguesIdsLieApartUntilTheyChange() {
    Journal journal = new Journal("t", SETTINGS);
    apply(journal, Json.event("{'configure':{'size':2}}"));
    apply(journal, Json.event("{'availability':{'include':" + Json.numbered(30_000) + "}}"));
    List<byte[]> ids = journal.save(false).ids();
    apply(journal, Json.event("{'reward':{'linear':{'7':1}}}"));
    Journal.Save next = journal.save(false);
    assertThat(next.ids()).isNull();
    assertThatIllegalStateException()
        .isThrownBy(() -> Tenant.restore(next.bytes(), SETTINGS))
        .withMessageContaining("take a savepoint");

    Journal restored = Journal.restore(next.bytes(), ids, List.of(), SETTINGS);
    assertThat(restored.tenant().save()).isEqualTo(journal.tenant().save());
    assertThat(restored.save(false).ids()).isNull();
    apply(restored, Json.event("{'reward':{'linear':{'new':1}}}"));
    List<byte[]> grown = restored.save(false).ids();
    assertThat(grown.get(0)).isSameAs(ids.get(0));
    assertThat(grown.get(grown.size() - 1))
        .hasSize(ids.get(ids.size() - 1).length + "new".length());
    assertThat(restored.save(true).ids()).isEmpty();
  }

  /** Savepoints hold neither pages nor ids apart, so only this pins what checkpoints do. */
  @Test
  void whatAnEarlierReleasesCheckpointHoldsStillOpens() throws IOException {
    Path folder = Path.of("test/resources/checkpoint");
    if ("write".equals(System.getProperty("fixtures"))) {
      Files.write(
          folder.resolve(System.getProperty("fixture")),
          checkpoint(),
          StandardOpenOption.CREATE_NEW);
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file -> {
                StateReader in = new StateReader(Files.readAllBytes(file));
                Tenant tenant =
                    Journal.restore(
                            in.readBytes(),
                            List.of(in.readBytes()),
                            List.of(in.readBytes()),
                            SETTINGS)
                        .tenant();
                assertThat(Tenant.describe(tenant.save(), SETTINGS).knownItems()).isEqualTo(3_000);
                assertThat(tenant.restate().get(0).getSequence()).isEqualTo(3);
                assertThat(tenant.restate().get(0).getItems()).containsExactly("7", "2999");
              });
    }
  }

  private byte[] checkpoint() {
    Journal journal = new Journal("t", SETTINGS);
    apply(journal, Json.event("{'configure':{'size':2,'items':" + Json.numbered(3_000) + "}}"));
    apply(journal, Json.event("{'reward':{'linear':{'7':1}}}"));
    Journal.Save save = journal.save(false);
    apply(journal, Json.event("{'reward':{'linear':{'7':1,'2999':1}}}"));
    StateWriter out = new StateWriter(0);
    for (byte[] part : List.of(save.bytes(), save.ids().get(0), journal.takePage())) {
      out.writeBytes(part, part.length);
    }
    return out.finish();
  }

  private Result apply(Journal journal, Event event) {
    return journal.apply(event, codec.encode(event, Format.AVRO));
  }

  private static void follow(Set<String> set, Result result) {
    for (Decision decision : ((Result.Accepted) result).decisions()) {
      decision.getRemoved().forEach(set::remove);
      set.addAll(decision.getAdded());
    }
  }
}
