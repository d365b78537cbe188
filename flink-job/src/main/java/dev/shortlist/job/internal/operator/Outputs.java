package dev.shortlist.job.internal.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.job.internal.kafka.PatientRegistry;
import dev.shortlist.job.internal.state.KeyedStore;
import dev.shortlist.job.internal.state.TenantCache;
import dev.shortlist.job.internal.state.Unconfirmed;
import dev.shortlist.schema.Decision;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that a subtask tells consumers of its tenants: the decisions, the current topic, the snapshot
 * topic, and sets stated again where Kafka may have dropped decisions for their transaction's age.
 */
final class Outputs {
  /** What of the job's options travels to the task managers for this. */
  record Settings(
      String decisionsTopic,
      @Nullable String currentTopic,
      @Nullable String snapshotTopic,
      Format format,
      RegistryOptions registry,
      int maxDecisionBytes,
      Duration transactionTimeout)
      implements Serializable {
    Function<Decision, byte[]> encoder(String topic) {
      DecisionCodec codec = new DecisionCodec(PatientRegistry.of(registry));
      if (format == Format.CONFLUENT) {
        codec.register(topic);
      }
      return decision -> codec.encode(decision, format);
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(TenantOperator.class);

  private final KeyedStore store;
  private final TenantCache tenants;
  private final Consumer<OutputRecord> out;
  private final Function<Decision, byte[]> encoder;
  private final Unconfirmed unconfirmed;
  private final @Nullable CurrentSets current;
  private final @Nullable SnapshotPublisher snapshots;
  private final ListState<byte[]> unconfirmedState;
  private final ListState<byte[]> currentState;
  private final ListState<byte[]> snapshotsState;

  Outputs(
      Settings settings,
      OperatorStateStore state,
      Predicate<String> isOwn,
      KeyedStore store,
      TenantCache tenants,
      Consumer<OutputRecord> out,
      long nowMillis)
      throws Exception {
    this.store = store;
    this.tenants = tenants;
    this.out = out;
    encoder = settings.encoder(settings.decisionsTopic);
    unconfirmed = new Unconfirmed(settings.transactionTimeout, nowMillis);
    unconfirmedState = sharedByAll(state, "unconfirmed");
    for (byte[] saved : unconfirmedState.get()) {
      unconfirmed.merge(saved, isOwn);
    }
    currentState = sharedByAll(state, "current");
    String topic = settings.currentTopic;
    current =
        topic == null
            ? null
            : new CurrentSets(topic, settings.encoder(topic), settings.maxDecisionBytes);
    if (current != null && !current.restore(currentState.get(), isOwn)) {
      current.fill(store.names());
    }
    snapshotsState = sharedByAll(state, "snapshots");
    snapshots =
        settings.snapshotTopic == null
            ? null
            : new SnapshotPublisher(
                settings.snapshotTopic, tenants, store.chains(), settings.maxDecisionBytes, out);
    if (snapshots != null) {
      snapshots.restore(snapshotsState.get(), store.names());
      tenants.onEviction(snapshots::evicted);
    }
  }

  /** Tells of an event's decisions, the last of which ends the tenant if the event removed it. */
  void decided(String tenant, List<Decision> decisions, boolean removed, long nowMillis)
      throws Exception {
    if (snapshots != null) {
      snapshots.changed(tenant, nowMillis);
    }
    if (decisions.isEmpty()) {
      return;
    }
    for (Decision decision : decisions) {
      emit(decision);
    }
    Decision last = decisions.get(decisions.size() - 1);
    if (removed) {
      gone(new Unconfirmed.Removal(tenant, last.getSequence(), last.getRound(), nowMillis));
    } else {
      unconfirmed.recreated(tenant);
      if (current != null) {
        current.decided(last);
      }
    }
  }

  /** Tells of an event that was a retry, or was rejected. */
  void refused(String tenant, boolean isDuplicate, long nowMillis) throws Exception {
    if (snapshots != null) {
      snapshots.refused(tenant, isDuplicate, nowMillis);
    }
  }

  /** Notes that a tenant was forgotten, which gives a tombstone and no decision. */
  void expired(String tenant, long nowMillis) throws Exception {
    if (current != null || snapshots != null) {
      gone(new Unconfirmed.Removal(tenant, 0, 0, nowMillis));
    }
  }

  void writeCompacted(long nowMillis, boolean isLast) throws Exception {
    if (current != null) {
      current.write(name -> tenants.get(name).restate(), out);
    }
    if (snapshots != null) {
      snapshots.writeDue(nowMillis, isLast, unconfirmed::hasRemoval);
    }
  }

  void checkpointTaken(long id, long nowMillis) {
    unconfirmed.confirm();
    unconfirmed.checkpointTaken(id, nowMillis);
  }

  void checkpointCompleted(long id) {
    unconfirmed.checkpointCompleted(id);
  }

  void save(boolean mayBeLost) throws Exception {
    unconfirmedState.update(mayBeLost ? List.of(unconfirmed.save()) : List.of());
    currentState.update(current == null ? List.of() : List.of(current.save()));
    snapshotsState.update(snapshots == null ? List.of() : List.of(snapshots.save()));
  }

  /** Lets consumers get right again after a loss, and returns how many tenants that took. */
  int restateIfOverdue(long nowMillis) throws Exception {
    if (!unconfirmed.isOverdue(nowMillis)) {
      return 0;
    }
    tenants.flush();
    int count = 0;
    for (Unconfirmed.Removal last : unconfirmed.removals()) {
      gone(last);
      if (last.sequence() > 0) {
        emit(last.decision());
        count++;
      }
    }
    List<String> names = store.names();
    for (String name : names) {
      if (Objects.requireNonNull(store.read(name)).lastSeenMillis() >= unconfirmed.sinceMillis()) {
        tenants.get(name).restate().forEach(this::emit);
        count++;
      }
    }
    // What was lost may have been a topic's first filling.
    if (current != null) {
      current.fill(names);
    }
    if (snapshots != null) {
      snapshots.fill(names);
    }
    if (count > 0) {
      LOG.warn(
          "Decisions made since {} were not known to be committed within --transaction-timeout, and Kafka may have dropped them. The whole sets of {} tenants are stated again.",
          Instant.ofEpochMilli(unconfirmed.sinceMillis()),
          count);
    }
    unconfirmed.restated(nowMillis);
    return count;
  }

  private void gone(Unconfirmed.Removal removal) throws Exception {
    unconfirmed.removed(removal);
    if (current != null) {
      current.gone(removal.tenant());
    }
    if (snapshots != null) {
      snapshots.gone(removal.tenant());
    }
  }

  private void emit(Decision decision) {
    out.accept(new OutputRecord(decision.getTenant().getBytes(UTF_8), encoder.apply(decision)));
  }

  /** After a restore each subtask gets the entries of all. Checkpoints hold the names. */
  private static ListState<byte[]> sharedByAll(OperatorStateStore state, String name)
      throws Exception {
    return state.getUnionListState(
        new ListStateDescriptor<>(name, BytePrimitiveArraySerializer.INSTANCE));
  }
}
