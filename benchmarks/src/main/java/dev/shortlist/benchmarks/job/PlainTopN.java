package dev.shortlist.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.job.OutputRecord;
import dev.shortlist.job.RoutedEvent;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.internal.ReleasedSchemas;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * The Top-N that a team would write by hand for the standard load: Avro's own classes, a sum for
 * each item in a {@code MapState}, and the ten best beside them.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() before anything else.
final class PlainTopN extends RichMapFunction<RoutedEvent, OutputRecord> {
  private static final long serialVersionUID = 1;
  private static final int SIZE = 10;

  private transient BinaryMessageDecoder<Event> decoder;
  private transient MapState<String, Double> sums;
  private transient ValueState<Map<String, Double>> best;

  @Override
  public void open(OpenContext context) {
    // This also tells Avro to trust the generated classes.
    new EventCodec();
    decoder = Event.createDecoder(ReleasedSchemas::find);
    sums =
        getRuntimeContext()
            .getMapState(new MapStateDescriptor<>("sums", Types.STRING, Types.DOUBLE));
    best =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("best", Types.MAP(Types.STRING, Types.DOUBLE)));
  }

  @Override
  public OutputRecord map(RoutedEvent routed) throws Exception {
    Event event = decoder.decode(routed.payload());
    Map<String, Double> top = Objects.requireNonNullElseGet(best.value(), HashMap::new);
    if (event.getReward() != null) {
      for (Map.Entry<String, Double> gain : event.getReward().getBestOf().get(0).entrySet()) {
        double sum = Objects.requireNonNullElse(sums.get(gain.getKey()), 0.0) + gain.getValue();
        sums.put(gain.getKey(), sum);
        top.put(gain.getKey(), sum);
        if (top.size() > SIZE) {
          top.remove(Collections.min(top.entrySet(), Map.Entry.comparingByValue()).getKey());
        }
      }
    }
    best.update(top);
    Decision decision = new Decision();
    decision.setTenant(routed.tenant());
    decision.setItems(List.copyOf(top.keySet()));
    decision.setProbabilities(Collections.nCopies(top.size(), 1.0));
    decision.setAdded(List.of());
    decision.setRemoved(List.of());
    return new OutputRecord(routed.tenant().getBytes(UTF_8), decision.toByteBuffer().array());
  }
}
