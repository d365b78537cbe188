package dev.shortlist.importers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.CommandException;
import dev.shortlist.importers.label.Descriptions;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.schema.CatalogueItem;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes one tenant's events, and stops at one that the job would refuse. */
final class Output {
  // Characters in one put: with its JSON around them, well below Kafka's usual megabyte.
  private static final int PUT_LENGTH = 50_000;

  private final EventCodec codec = new EventCodec();
  private final Sink sink;
  private final String tenant;
  private final Configure configure;
  private final Tenants trial = new Tenants(TenantSettings.standard());
  private final NavigableSet<String> longest =
      new TreeSet<>(Comparator.comparingInt(Output::bytes).thenComparing(id -> id));
  private final List<Event> puts = new ArrayList<>();
  private @Nullable Map<String, Double> firstCosts;
  private int shortestKept;
  private long rewards;
  private boolean writesConfigure = true;

  Output(Sink sink, CommonOptions options, String usualTenant, Configure.Builder configure) {
    this.sink = sink;
    this.tenant = Objects.requireNonNullElse(options.tenant, usualTenant);
    this.configure = configure.setSeed(options.seed).build();
    tryOut(configuration());
  }

  static void checkRange(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw new CommandException(
          String.format(
              Locale.ROOT, "%s is %d; give a number from %,d to %,d", option, value, least, most));
    }
  }

  /** Checks that a decision has room for the {@code size} longest items of an open catalogue. */
  void admit(String item) {
    // Under a budget, a set that outgrows a decision is told by its changes.
    if (configure.getBudget() == null && bytes(item) > shortestKept && longest.add(item)) {
      tryOut(event(Reward.newBuilder().setLinear(Map.of(item, 1.0))));
      if (longest.size() > configure.getSize()) {
        longest.pollFirst();
        shortestKept = bytes(longest.first());
      }
    }
  }

  void omitConfigure() {
    writesConfigure = false;
  }

  /** Puts these costs beside the configure. */
  void price(Map<String, Double> costs) {
    firstCosts = costs;
    tryOut(configuration());
  }

  /** Has the attributes of these items follow the configure. */
  void describe(Stream<String> items, Descriptions descriptions) {
    List<CatalogueItem> put = new ArrayList<>();
    int length = 0;
    for (String item : items.toList()) {
      Map<String, List<String>> attributes = descriptions.of(item);
      if (attributes != null) {
        put.add(new CatalogueItem(item, attributes, null));
        length += item.length() + attributes.toString().length();
      }
      if (length >= PUT_LENGTH) {
        put(put);
        length = 0;
      }
    }
    if (!put.isEmpty()) {
      put(put);
    }
    descriptions.report("items");
  }

  /** Empties the list into an event. */
  private void put(List<CatalogueItem> items) {
    CatalogueEdit edit = CatalogueEdit.newBuilder().setPut(List.copyOf(items)).build();
    Event event = Event.newBuilder().setTenant(tenant).setCatalogue(edit).build();
    tryOut(event);
    puts.add(event);
    items.clear();
  }

  void reward(Reward.Builder reward, String cureIfTooLarge) {
    reward(reward, null, null, cureIfTooLarge);
  }

  /** The configure goes out with the first reward, so that an early failure prints nothing. */
  void reward(
      Reward.Builder reward,
      @Nullable Map<String, List<String>> context,
      @Nullable Map<String, Double> costs,
      String cureIfTooLarge) {
    Event event = event(reward);
    event.setContext(context);
    event.setCosts(costs);
    byte[] json = codec.encode(event, Format.JSON);
    if (json.length > EventCodec.MAX_EVENT_BYTES) {
      throw new CommandException(
          "reward " + (rewards + 1) + " would be larger than 8 MiB; " + cureIfTooLarge);
    }
    write(json);
  }

  /** Writes an event that is small by its nature, and counts it among the rewards. */
  void write(Event event) {
    event.setTenant(tenant);
    write(codec.encode(event, Format.JSON));
  }

  private void write(byte[] json) {
    if (rewards++ == 0) {
      Stream.concat(writesConfigure ? Stream.of(configuration()) : Stream.empty(), puts.stream())
          .forEach(event -> sink.event(new String(codec.encode(event, Format.JSON), UTF_8)));
    }
    sink.event(new String(json, UTF_8));
    sink.progress(() -> String.format(Locale.ROOT, "wrote %,d events", rewards));
  }

  long rewards() {
    return rewards;
  }

  private Event configuration() {
    return Event.newBuilder()
        .setTenant(tenant)
        .setConfigure(configure)
        .setCosts(firstCosts)
        .build();
  }

  private Event event(Reward.Builder reward) {
    return Event.newBuilder().setTenant(tenant).setReward(reward.build()).build();
  }

  private void tryOut(Event event) {
    try {
      if (trial.apply(codec.decode(codec.encode(event, Format.JSON)))
          instanceof Result.Rejected rejected) {
        throw new CommandException("the job would refuse these events: " + rejected.message());
      }
    } catch (InvalidRecordException e) {
      throw new CommandException("the job would refuse these events: " + e.getMessage(), e);
    }
  }

  private static int bytes(String id) {
    return id.getBytes(UTF_8).length;
  }
}
