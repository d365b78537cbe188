package dev.shortlist.benchmarks.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Journal;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import java.util.Objects;
import java.util.Random;

/** An ordered shelf of 10 from 10,000 items, whose visitors have five attributes. */
final class LearnedShop {
  static final String TENANT = "shop";

  private static final int VISITS = 100_000;

  private final Journal journal = new Journal(TENANT, TenantSettings.standard());
  private final EventCodec codec = new EventCodec();
  private final Random random = new Random(1);

  /** Returns the body of a new visitor's call. */
  String visitor() {
    return """
        {"context":{"country":"c%d","device":"d%d","hour":%d,"source":"s%d","viewing":"i%d"}}"""
        .formatted(
            random.nextInt(10),
            random.nextInt(3),
            random.nextInt(24),
            random.nextInt(50),
            random.nextInt(StandardLoad.ITEMS));
  }

  /**
   * Returns the whole snapshot after many visits. Each country likes its own tenth of the items.
   */
  byte[] learn() {
    Event configure = new StandardLoad(StandardLoad.ITEMS).configure("auto");
    configure.getConfigure().setOrder("best");
    apply(configure);
    for (int visit = 0; visit < VISITS; visit++) {
      Event rank = EventCodec.decodeRank(visitor().getBytes(UTF_8));
      rank.setId("v" + visit);
      String liked = Objects.requireNonNull(rank.getContext().get("country")).get(0).substring(1);
      for (String item : Objects.requireNonNull(apply(rank).decision()).getRanking().getItems()) {
        if (random.nextDouble() < (item.endsWith(liked) ? 0.1 : 0.01)) {
          apply(
              Event.newBuilder()
                  .setClick(Click.newBuilder().setImpression(rank.getId()).setItem(item).build())
                  .build());
        }
      }
    }
    return Objects.requireNonNull(journal.takePatch(true)).bytes();
  }

  private Result.Accepted apply(Event event) {
    return (Result.Accepted) journal.apply(event, codec.encode(event, Format.AVRO));
  }
}
