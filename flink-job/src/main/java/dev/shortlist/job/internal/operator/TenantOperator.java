package dev.shortlist.job.internal.operator;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.internal.checkpoint.Increments;
import dev.shortlist.job.internal.kafka.PartitionCheck;
import dev.shortlist.job.internal.kafka.PatientRegistry;
import dev.shortlist.job.internal.state.IdleExpiry;
import dev.shortlist.job.internal.state.KeyedStates;
import dev.shortlist.job.internal.state.KeyedStore;
import dev.shortlist.job.internal.state.RestoreCheck;
import dev.shortlist.job.internal.state.TenantCache;
import dev.shortlist.job.internal.state.TenantRecord;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.checkpoint.SnapshotType.SharingFilesStrategy;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Applies each event to its tenant, and emits the decision or the rejection.
 *
 * <p>This is an operator and not a process function because the cache writes back tenants other
 * than the current one, and only an operator may set the key. Flink calls {@link #snapshotState}
 * between two events and just before it snapshots keyed state, so a checkpoint holds exactly the
 * events before its barrier. It holds them as bytes that never change, so tenants can go on
 * changing in place while it is written out.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() before anything else.
public final class TenantOperator extends AbstractStreamOperator<OutputRecord>
    implements OneInputStreamOperator<RoutedEvent, OutputRecord> {
  public static final OutputTag<OutputRecord> REJECTED =
      new OutputTag<>("rejected", OutputRecord.TYPE);

  private static final long serialVersionUID = 1;

  private final String eventsTopic;
  private final Outputs.Settings told;
  private final @Nullable Long cacheBytes;
  private final @Nullable Duration idleExpiry;
  private final boolean usesTransactions;
  private final boolean takesIncrements;

  // The settings travel to the task managers in parts, the default configure as an encoded event.
  private final byte[] defaultConfigure;

  private transient EventCodec events;
  private transient PartitionCheck partitions;
  private transient TenantCache tenants;
  private transient KeyedStore store;
  private transient @Nullable Increments increments;
  private transient TenantMetrics meters;
  private transient @Nullable IdleExpiry expiry;
  private transient Outputs outputs;
  private transient Backlog backlog;
  private transient boolean isTimerSet;
  private transient boolean isSavepoint;
  private transient boolean isStopping;
  private transient boolean isFinished;

  /** Creates the operator, which may take {@link Increments} only on the {@link HeapBackend}. */
  public TenantOperator(JobOptions options, boolean takesIncrements) {
    this.takesIncrements = takesIncrements;
    TenantSettings settings = options.tenant().settings();
    Event carrier = new Event();
    carrier.setConfigure(settings.defaultConfigure());
    defaultConfigure = new EventCodec().encode(carrier, Format.AVRO);
    eventsTopic = options.eventsTopic();
    told =
        new Outputs.Settings(
            options.decisionsTopic(),
            options.currentTopic().orElse(null),
            options.snapshotTopic().orElse(null),
            options.outputFormat(),
            options.registry(),
            settings.maxDecisionBytes(),
            options.transactionTimeout());
    cacheBytes = options.tenantCacheBytes().orElse(null);
    idleExpiry = options.idleExpiry().orElse(null);
    usesTransactions = options.delivery() == JobOptions.Delivery.EXACTLY_ONCE;
  }

  @Override
  public void open() throws Exception {
    super.open();
    meters = new TenantMetrics(getMetricGroup());
    events = new EventCodec(PatientRegistry.of(told.registry()), eventsTopic);
    partitions = new PartitionCheck();
    KeyedStates states = new KeyedStates(getKeyedStateBackend());
    store = new KeyedStore(states);
    // Flink's changelog, where a cluster has it on, wraps the backend and takes its own increments.
    if (takesIncrements && getKeyedStateBackend() instanceof HeapKeyedStateBackend<?> heap) {
      increments = new Increments(states, heap.getKeyGroupRange());
    }
    backlog = new Backlog(usesTransactions, this::now, this::process);
    TenantSettings settings =
        new TenantSettings(events.decode(defaultConfigure).getConfigure(), told.maxDecisionBytes());
    expiry = idleExpiry == null ? null : new IdleExpiry(idleExpiry.toMillis(), now());
    RestoreCheck restored = new RestoreCheck(settings);
    for (String name : store.names()) {
      TenantRecord stored = Objects.requireNonNull(store.read(name));
      restored.check(name, stored);
      if (expiry != null) {
        expiry.seen(name, stored.lastSeenMillis());
      }
    }
    tenants = new TenantCache(store, settings, cacheBytes == null ? heapPerSlot() / 4 : cacheBytes);

    outputs =
        new Outputs(
            told,
            getOperatorStateBackend(),
            this::isOwn,
            store,
            tenants,
            record -> output.collect(new StreamRecord<>(record)),
            now());
    meters.restated(outputs.restateIfOverdue(now()));
  }

  @Override
  public void processElement(StreamRecord<RoutedEvent> element) throws Exception {
    backlog.add(element);
    wakeForBacklog();
  }

  private void wakeForBacklog() {
    if (!isTimerSet && !backlog.isEmpty()) {
      isTimerSet = true;
      var unused =
          getProcessingTimeService()
              .registerTimer(
                  now() + backlog.tickMillis(),
                  time -> {
                    isTimerSet = false;
                    backlog.handOverDue();
                    wakeForBacklog();
                  });
    }
  }

  @Override
  public void finish() throws Exception {
    isFinished = true;
    emitAllThatIsDue();
  }

  void workOff() throws Exception {
    backlog.handOverAll();
  }

  private void process(StreamRecord<RoutedEvent> element) throws Exception {
    long evictions = tenants.evictions();
    RoutedEvent routed = element.getValue();
    if (expiry != null) {
      expiry.saw(element.getTimestamp());
    }
    meters.arrived();
    long nowMillis = now();
    Result result = apply(routed, nowMillis);
    if (expiry != null && !(result instanceof Result.Rejected)) {
      expiry.seen(routed.tenant(), nowMillis);
    }
    if (!(result instanceof Result.Accepted)) {
      outputs.refused(routed.tenant(), result instanceof Result.Duplicate, nowMillis);
    }
    if (result instanceof Result.Rejected rejected) {
      output.collect(
          REJECTED,
          element.replace(
              Rejections.encode(eventsTopic, routed, rejected.field(), rejected.reason())));
    }
    if (tenants.evictions() > evictions) {
      backlog.evicted();
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    // A drained job takes its savepoint after finish(), when the sink refuses any record.
    if (!isFinished) {
      emitAllThatIsDue();
    }
    outputs.checkpointTaken(checkpointId, now());
  }

  private void emitAllThatIsDue() throws Exception {
    workOff();
    if (usesTransactions) {
      meters.restated(outputs.restateIfOverdue(now()));
    }
    if (expiry != null && expiry.isDue(now())) {
      tenants.flush();
      for (String name : expiry.sweep(now())) {
        // It may have been removed meanwhile.
        if (store.read(name) != null) {
          tenants.forget(name);
          outputs.expired(name, now());
        }
      }
    }
    outputs.writeCompacted(now(), isFinished);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    outputs.checkpointCompleted(checkpointId);
    if (increments != null) {
      increments.completed(checkpointId);
    }
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory factory)
      throws Exception {
    isSavepoint = options.getCheckpointType().isSavepoint();
    // A stop with a savepoint commits everything.
    isStopping =
        options.getCheckpointType() instanceof SavepointType savepoint && savepoint.isSynchronous();
    OperatorSnapshotFutures snapshot =
        super.snapshotState(checkpointId, timestamp, options, factory);
    if (increments != null && !isSavepoint) {
      // The backend has only prepared to write all of its state.
      snapshot.getKeyedStateManagedFuture().cancel(true);
      if (options.getCheckpointType().getSharingFilesStrategy()
          != SharingFilesStrategy.FORWARD_BACKWARD) {
        increments.startAfresh();
      }
      snapshot.setKeyedStateManagedFuture(
          increments.take(checkpointId, factory, getContainingTask().getCancelables()));
    }
    return snapshot;
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    outputs.save(usesTransactions && !isStopping);
    tenants.flush();
    // A savepoint holds each tenant whole, for any program that reads it.
    for (String name : isSavepoint ? store.namesInParts() : Set.<String>of()) {
      tenants.fold(name);
    }
  }

  private boolean isOwn(String tenant) {
    TaskInfo task = getRuntimeContext().getTaskInfo();
    return task.getIndexOfThisSubtask()
        == KeyGroupRangeAssignment.assignKeyToParallelOperator(
            tenant, task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks());
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private Result apply(RoutedEvent routed, long nowMillis) throws Exception {
    Event event;
    try {
      event = events.decodeInPlace(routed.payload());
    } catch (InvalidRecordException e) {
      meters.malformed();
      return new Result.Rejected(e.field(), e.reason());
    }
    if (event.getTenant() != null && !event.getTenant().equals(routed.tenant())) {
      // The source could not read the body, and went by the key.
      meters.malformed();
      return new Result.Rejected(
          "", "the event came before its schema was in the registry; send it again");
    }
    if (routed.tenant().isEmpty()) {
      meters.noTenant();
      return Tenants.NO_TENANT;
    }
    event.setTenant(routed.tenant());
    partitions.saw(routed.tenant(), routed.partition());
    Result result;
    try {
      meters.updating();
      result =
          tenants.apply(
              routed.tenant(), event, events.selfContained(routed.payload(), event), nowMillis);
      meters.updated(event, result);
    } catch (RuntimeException e) {
      // Bad input comes back as a result. This is damaged state or a defect, and to go on from it
      // would give wrong decisions.
      throw new IOException(
          "Cannot apply the event at offset "
              + routed.offset()
              + " of "
              + eventsTopic
              + " partition "
              + routed.partition()
              + " to its tenant: "
              + e.getMessage(),
          e);
    }
    if (result instanceof Result.Accepted accepted) {
      outputs.decided(routed.tenant(), accepted.decisions(), event.getRemove() != null, nowMillis);
    }
    return result;
  }

  private long heapPerSlot() {
    int slots =
        getContainingTask()
            .getEnvironment()
            .getTaskManagerInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    return Runtime.getRuntime().maxMemory() / Math.max(1, slots);
  }
}
