package dev.shortlist.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.benchmarks.StandardLoad;
import dev.shortlist.cli.scenario.Zipf;
import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.job.JobOptions;
import dev.shortlist.random.Coins;
import dev.shortlist.registry.RegistryClient;
import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * A load as Kafka records, with the tenant as the key. Rewards are drawn from a pool that is
 * encoded beforehand, so that sending takes little of the cores that the job runs on.
 */
final class LoadRecords {
  private static final int POOL = 200_000;
  private static final int SAMPLE = 2_000;
  private static final int VISITS_PER_CLICK = 4;
  private static final int SEGMENTS = 8;
  private static final int TASTES = 8;
  private static final int EVENTS_PER_TASTE = 500;

  final int tenants;
  private final Event configure;
  private final EventCodec codec = new EventCodec();
  private final Zipf popularity;
  private final Coins coins = new Coins(2);
  private IntFunction<List<byte[]>> visits = tenant -> List.of();
  private List<String> options = List.of();
  private long impressions;

  private LoadRecords(int tenants, Event configure) {
    this.tenants = tenants;
    this.configure = configure;
    popularity = new Zipf(tenants, 0.9);
  }

  static LoadRecords standard(String learner) {
    return rewards(StandardLoad.TENANTS, StandardLoad.ITEMS, StandardLoad.ITEMS, learner);
  }

  /** The standard load in JSON. */
  static LoadRecords json() {
    return standard(event -> new EventCodec().encode(event, Format.JSON));
  }

  /** The standard load in Confluent's framing. */
  static LoadRecords confluent(FixedRegistry registry) {
    var codec = new EventCodec(new RegistryClient(registry.url(), null));
    codec.register("events");
    LoadRecords traffic = standard(event -> codec.encode(event, Format.CONFLUENT));
    traffic.options = List.of("--schema-registry=" + registry.url());
    return traffic;
  }

  private static LoadRecords standard(Function<Event, byte[]> encoder) {
    StandardLoad load = new StandardLoad(StandardLoad.ITEMS);
    return new LoadRecords(StandardLoad.TENANTS, load.configure("auto"))
        .pooled(() -> encoder.apply(load.next()));
  }

  /**
   * The standard load, in which each tenant's popular items keep changing, so no follower rests.
   */
  static LoadRecords drifting() {
    StandardLoad load = new StandardLoad(StandardLoad.ITEMS);
    LoadRecords traffic = new LoadRecords(StandardLoad.TENANTS, load.configure("auto"));
    List<List<byte[]>> pools = new ArrayList<>();
    for (int taste = 0; taste < TASTES; taste++, load.shift()) {
      pools.add(Stream.generate(load::next).limit(POOL / TASTES).map(traffic::avro).toList());
    }
    int[] sent = new int[traffic.tenants];
    traffic.visits =
        tenant ->
            List.of(
                pools
                    .get(sent[tenant]++ / EVENTS_PER_TASTE % TASTES)
                    .get(traffic.coins.nextInt(POOL / TASTES)));
    return traffic;
  }

  /** The standard load under a budget for some ten items, which cost from 1 to 4. */
  static LoadRecords budgeted() {
    LoadRecords traffic = standard("auto");
    Configure configure = traffic.configure.getConfigure();
    configure.setSize(null);
    configure.setBudget(25.0);
    Map<String, Double> costs = new LinkedHashMap<>();
    configure.getItems().forEach(item -> costs.put(item, 1.0 + traffic.coins.nextInt(4)));
    traffic.configure.setCosts(costs);
    return traffic;
  }

  /** Rewards for the first of the items that each tenant lists. */
  static LoadRecords rewards(int tenants, int listed, int rewarded, String learner) {
    return new LoadRecords(tenants, new StandardLoad(listed).configure(learner))
        .pooledInAvro(new StandardLoad(rewarded)::next);
  }

  /** Single requests to caches of 1,000, which tell only their changes. */
  static LoadRecords cache() {
    StandardLoad load = new StandardLoad(StandardLoad.ITEMS);
    Event configure =
        Event.newBuilder()
            .setConfigure(Configure.newBuilder().setSize(1_000).setEmit("changes").build())
            .build();
    return new LoadRecords(StandardLoad.TENANTS, configure)
        .pooledInAvro(
            () ->
                Event.newBuilder()
                    .setReward(
                        dev.shortlist.schema.Reward.newBuilder()
                            .setLinear(Map.of(named(load).get(0), 1.0))
                            .build())
                    .build());
  }

  /** Impressions of the standard events' items on an ordered shelf, and a click on every fourth. */
  static LoadRecords clicks() {
    return shelves(
        (traffic, shelf) ->
            traffic.visit(shelf, null, shelf.get(traffic.coins.nextInt(shelf.size()))));
  }

  /**
   * As {@link #clicks}, from visitors with five attributes. One of those says which item they like
   * best, so that there is something to learn.
   */
  static LoadRecords audiences() {
    return shelves(
        (traffic, shelf) -> {
          int segment = traffic.coins.nextInt(SEGMENTS);
          Map<String, List<String>> context =
              Map.of(
                  "segment", List.of(Integer.toString(segment)),
                  "device", traffic.label(3),
                  "hour", traffic.label(24),
                  "country", traffic.label(50),
                  "page", traffic.label(1_000));
          Comparator<String> taste =
              Comparator.comparingInt(
                  item -> HashCommon.murmurHash3(item.hashCode() * SEGMENTS + segment));
          return traffic.visit(shelf, context, Collections.max(shelf, taste));
        });
  }

  private static LoadRecords shelves(BiFunction<LoadRecords, List<String>, List<byte[]>> visit) {
    StandardLoad load = new StandardLoad(StandardLoad.ITEMS);
    LoadRecords traffic = new LoadRecords(StandardLoad.TENANTS, load.configure("auto"));
    traffic.configure.getConfigure().setOrder("best");
    List<List<String>> shelves = Stream.generate(() -> named(load)).limit(POOL).toList();
    traffic.visits = tenant -> visit.apply(traffic, shelves.get(traffic.coins.nextInt(POOL)));
    return traffic;
  }

  static int tenantOf(byte[] key) {
    return Integer.parseInt(new String(key, UTF_8));
  }

  int nextTenant() {
    return popularity.rank(coins);
  }

  void configure(Producer<byte[], byte[]> producer, String topic, int count) {
    byte[] bytes = avro(configure);
    for (int tenant = 0; tenant < count; tenant++) {
      send(producer, topic, tenant, bytes);
    }
    producer.flush();
  }

  /** Sends the events of one visit, and returns their number. */
  int visit(Producer<byte[], byte[]> producer, String topic, int tenant) {
    List<byte[]> events = visits.apply(tenant);
    events.forEach(event -> send(producer, topic, tenant, event));
    return events.size();
  }

  /** Returns the options that a job needs to read this load. */
  List<String> options() {
    return options;
  }

  /** Returns the mean size of a tenant's decisions. */
  int decisionBytes() {
    JobOptions job = CommandLine.populateCommand(new JobOptions(), options.toArray(String[]::new));
    var events = new EventCodec(job.registry().client());
    var tenant = new Tenant("100", job.tenant().settings());
    var decisions = new DecisionCodec();
    tenant.apply(configure);
    return (int)
        Stream.generate(() -> visits.apply(0))
            .limit(SAMPLE)
            .flatMap(List::stream)
            .flatMap(
                event ->
                    ((Result.Accepted) tenant.apply(events.decode(event))).decisions().stream())
            .mapToInt(decision -> decisions.encode(decision, Format.AVRO).length)
            .average()
            .orElseThrow();
  }

  private byte[] avro(Event event) {
    return codec.encode(event, Format.AVRO);
  }

  private LoadRecords pooledInAvro(Supplier<Event> events) {
    return pooled(() -> avro(events.get()));
  }

  private LoadRecords pooled(Supplier<byte[]> events) {
    List<byte[]> pool = Stream.generate(events).limit(POOL).toList();
    visits = tenant -> List.of(pool.get(coins.nextInt(POOL)));
    return this;
  }

  private List<String> label(int values) {
    return List.of(Integer.toString(coins.nextInt(values)));
  }

  private List<byte[]> visit(
      List<String> shelf, @Nullable Map<String, List<String>> context, String liked) {
    Event shown = new Event();
    shown.setId("v" + ++impressions);
    shown.setContext(context);
    shown.setImpression(new Impression(shelf, null, null));
    Event click = new Event();
    click.setClick(new Click(shown.getId(), liked, 1.0));
    return Stream.of(shown, click)
        .limit(impressions % VISITS_PER_CLICK == 0 ? 2 : 1)
        .map(this::avro)
        .toList();
  }

  private static List<String> named(StandardLoad load) {
    return List.copyOf(load.next().getReward().getBestOf().get(0).keySet());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every measurement counts what the job has done.
  private static void send(
      Producer<byte[], byte[]> producer, String topic, int tenant, byte[] value) {
    producer.send(new ProducerRecord<>(topic, Integer.toString(tenant).getBytes(UTF_8), value));
  }
}
