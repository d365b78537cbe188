package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.JobEvents.event;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.job.JobEvents;
import dev.shortlist.job.JobOptions;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.job.internal.checkpoint.HeapBackend;
import dev.shortlist.job.internal.options.JobArguments;
import dev.shortlist.schema.Decision;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** One subtask of the operator, in Flink's test harness. */
final class Subtask
    extends KeyedOneInputStreamOperatorTestHarness<String, RoutedEvent, OutputRecord> {
  Subtask(String backend, int parallelism, int index, String... args) throws Exception {
    super(
        new TenantOperator(JobArguments.parse(args).options, backend.equals("hashmap")),
        RoutedEvent::tenant,
        Types.STRING,
        JobOptions.MAX_PARALLELISM,
        parallelism,
        index);
    setStateBackend(
        backend.equals("rocksdb") ? new EmbeddedRocksDBStateBackend() : new HeapBackend(null));
    setup(OutputRecord.TYPE.createSerializer(null));
  }

  void restore(OperatorSubtaskState state) throws Exception {
    initializeState(state);
    open();
  }

  void send(List<RoutedEvent> events) throws Exception {
    for (RoutedEvent event : events) {
      processElement(new StreamRecord<>(event));
    }
  }

  @Override
  public void processElement(StreamRecord<RoutedEvent> element) throws Exception {
    super.processElement(element);
    ((TenantOperator) getOperator()).workOff();
  }

  @Override
  public OperatorSubtaskState snapshot(long checkpoint, long timestamp) throws Exception {
    prepareSnapshotPreBarrier(checkpoint);
    return super.snapshot(checkpoint, timestamp);
  }

  List<Decision> decisions() {
    return JobEvents.decode(extractOutputValues());
  }

  List<JsonNode> rejections() throws IOException {
    List<JsonNode> rejections = new ArrayList<>();
    for (StreamRecord<OutputRecord> rejected : getSideOutput(TenantOperator.REJECTED)) {
      rejections.add(new ObjectMapper().readTree(rejected.getValue().value()));
    }
    return rejections;
  }

  List<String> storedTenants() {
    try (var keys =
        getOperator().<String>getKeyedStateBackend().getKeys("tenant", VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }
}
