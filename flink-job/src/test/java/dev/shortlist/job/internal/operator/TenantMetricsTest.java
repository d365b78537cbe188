package dev.shortlist.job.internal.operator;

import static dev.shortlist.job.JobEvents.event;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.job.JobOptions;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.executiongraph.ExecutionAttemptID;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.apache.flink.runtime.metrics.groups.TaskManagerMetricGroup;
import org.apache.flink.runtime.metrics.util.TestingMetricRegistry;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TenantMetricsTest {
  private static final String SCOPE = "taskmanager_job_task_operator_shortlist_";

  // By the name that the Prometheus reporter derives, less "flink_" and the scope.
  private final Map<String, Metric> metrics = new HashMap<>();

  private MockEnvironment environment;
  private KeyedOneInputStreamOperatorTestHarness<String, RoutedEvent, OutputRecord> operator;

  @BeforeEach
  void start() throws Exception {
    var registry = TestingMetricRegistry.builder().setRegisterConsumer(this::register).build();
    environment =
        MockEnvironment.builder()
            .setMetricGroup(
                TaskManagerMetricGroup.createTaskManagerMetricGroup(
                        registry, "host", ResourceID.generate())
                    .addJob(new JobID(), "job")
                    .addTask(ExecutionAttemptID.randomId(), "task"))
            .build();
    operator =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new TenantOperator(new JobOptions(), false),
            RoutedEvent::tenant,
            Types.STRING,
            environment);
    operator.setup(OutputRecord.TYPE.createSerializer(null));
    operator.open();
  }

  @AfterEach
  void stop() throws Exception {
    operator.close();
    environment.close();
  }

  @Test
  void countsWhatBecameOfEachEventUnderFixedNames() throws Exception {
    // With as many places as items, the set is known: a and b.
    send("{'tenant':'t','configure':{'size':2,'items':['a','b'],'batch':2}}");
    send("{'tenant':'t','id':'1','reward':{'linear':{'a':1.5,'x':9,'y':9}}}");
    send("{'tenant':'t','id':'1','reward':{'linear':{'a':1.5,'x':9,'y':9}}}");
    send("{'tenant':'t','reward':{'linear':{'b':0.25,'z':9}}}");
    send("{'tenant':'u','configure':{'size':1,'items':['a']}}");
    send("{'tenant':'u','reward':{'linear':{'a':4}}}");
    send("{'tenant':'t','reward':{'linear':{'a':-1}}}");
    for (int i = 0; i < 2; i++) {
      send("{'reward':{'linear':{'a':1}}}");
    }
    for (int i = 0; i < 3; i++) {
      send("{'tenant':'t','rewrad':{}}");
    }

    Map<String, Object> values = new HashMap<>();
    metrics.forEach(
        (name, metric) -> {
          if (metric instanceof Counter counter) {
            values.put(name, counter.getCount());
          } else if (metric instanceof Gauge<?> gauge) {
            values.put(name, gauge.getValue());
          } else {
            values.put(name, metric.getMetricType().name());
          }
        });
    assertThat(values.remove("unmatchedClicks")).isEqualTo(0L);
    values
        .entrySet()
        .removeIf(each -> each.getKey().startsWith("cause_losses") && each.getValue().equals(0L));
    assertThat(values.remove("restated")).isEqualTo(0L);
    assertThat(values)
        .isEqualTo(
            Map.of(
                "events",
                12L,
                "decisions",
                4L,
                "duplicates",
                1L,
                "unknownItems",
                3L,
                "reason_rejections{invalid}",
                1L,
                "reason_rejections{noTenant}",
                2L,
                "reason_rejections{malformed}",
                3L,
                "reward",
                5.75,
                "changesPerDecision",
                "HISTOGRAM",
                "updateNanos",
                "HISTOGRAM"));
  }

  @Test
  void countsEachLossByItsCause() throws Exception {
    for (String event :
        List.of(
            "{'configure':{'size':1,'awaitClicks':2,'awaitConversions':1}}",
            "{'id':'1','impression':{'items':['a','b']}}",
            "{'click':{'impression':'1','item':'a'}}",
            "{'click':{'impression':'1','item':'a','value':80}}",
            "{'id':'2','impression':{'items':['a']}}",
            "{'click':{'impression':'2','item':'a'}}",
            "{'id':'3','impression':{'items':['a']}}",
            "{'click':{'impression':'1','item':'b'}}",
            "{'id':'late','conversion':{'impression':'1','item':'a','value':5}}",
            "{'id':'late','conversion':{'impression':'1','item':'a','value':5}}",
            "{'click':{'impression':'never','item':'a'}}",
            "{'id':'lost','conversion':{'impression':'never','item':'a','value':5}}",
            "{'remove':{}}")) {
      send("{'tenant':'t'," + event.substring(1));
    }
    assertThat(
            List.of(
                "repeatedClick",
                "lateClick",
                "unmatchedClick",
                "repeatedConversion",
                "lateConversion",
                "unmatchedConversion"))
        .allSatisfy(
            cause -> assertThat(count("cause_losses{" + cause + "}")).as(cause).isEqualTo(1));
    assertThat(count("unmatchedClicks")).isEqualTo(2);
    assertThat(count("cause_losses{forgottenItem}")).isZero();
    send("{'tenant':'t','configure':{'size':1,'maxItems':2}}");
    send("{'tenant':'t','reward':{'linear':{'a':1,'b':1,'c':1}}}");
    assertThat(count("cause_losses{forgottenItem}")).isBetween(1L, 2L);
  }

  @Test
  void histogramsSeeASampleThatDoesNotFallInStepWithTheTraffic() throws Exception {
    int samples = 100;
    for (int i = 0; i < samples * TenantMetrics.MEAN_GAP / 2; i++) {
      // No item leaves the set, and then all three do.
      send("{'tenant':'t','configure':{'size':3,'items':['a','b','c']}}");
      send("{'tenant':'t','remove':{}}");
    }
    Histogram changes = (Histogram) metrics.get("changesPerDecision");
    assertThat(changes.getCount()).isBetween(samples * 3L / 4, samples * 5L / 4);
    assertThat(changes.getStatistics().getValues()).containsOnly(0, 3);
    assertThat(changes.getStatistics().getMean()).isBetween(1.0, 2.0);
    assertThat(((Histogram) metrics.get("updateNanos")).getCount())
        .isBetween(samples * 3L / 4, samples * 5L / 4);
  }

  private long count(String name) {
    return ((Counter) metrics.get(name)).getCount();
  }

  private void send(String json) throws Exception {
    operator.processElement(event(json), 0);
    operator.getOperator().finish();
  }

  private void register(Metric metric, String name, AbstractMetricGroup<?> group) {
    String full = group.getLogicalScope(CharacterFilter.NO_OP_FILTER, '_') + "_" + name;
    if (full.startsWith(SCOPE)) {
      Map<String, String> labels = group.getAllVariables();
      String label = labels.getOrDefault("<reason>", labels.get("<cause>"));
      metrics.put(
          full.substring(SCOPE.length()) + (label == null ? "" : "{" + label + "}"), metric);
    }
  }
}
