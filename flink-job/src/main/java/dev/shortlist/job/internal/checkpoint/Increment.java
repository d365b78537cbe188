package dev.shortlist.job.internal.checkpoint;

import dev.shortlist.job.internal.state.KeyedStates;
import dev.shortlist.job.internal.state.KeyedStates.Part;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.apache.flink.types.StringValue;

/**
 * One file of a checkpoint. After its version come tenants, and a null name ends it. For each part
 * of a tenant it has whether the values replace the earlier ones or follow them, their number, and
 * the values.
 */
final class Increment {
  /** In place of a number of appended values: all of them, and none from before. */
  static final int WHOLE = Integer.MAX_VALUE;

  private static final int VERSION = 1;
  // About what a value takes beyond its own bytes.
  private static final int VALUE_BYTES = 16;

  private final Map<String, List<Values<?>>> tenants = new LinkedHashMap<>();

  private record Values<T>(Part<T> part, boolean isWhole, List<T> values) {
    static <T> Values<T> of(Part<T> part, String tenant, int newest) throws Exception {
      List<T> all = newest == 0 ? List.of() : part.read(tenant);
      int from = Math.max(0, all.size() - newest);
      return new Values<>(part, newest == WHOLE, List.copyOf(all.subList(from, all.size())));
    }

    long bytes() {
      return values.stream().mapToLong(value -> VALUE_BYTES + part.bytes.applyAsInt(value)).sum();
    }

    void write(DataOutputView out) throws IOException {
      out.writeBoolean(isWhole);
      out.writeInt(values.size());
      for (T value : values) {
        part.serializer.serialize(value, out);
      }
    }
  }

  /**
   * Takes so many of the newest values of each of a tenant's parts, and returns about their bytes.
   * The state may change afterwards.
   */
  long put(KeyedStates states, String tenant, int[] newest) throws Exception {
    List<Values<?>> parts = new ArrayList<>();
    long bytes = 0;
    for (int part = 0; part < newest.length; part++) {
      parts.add(Values.of(states.parts().get(part), tenant, newest[part]));
      bytes += parts.get(part).bytes();
    }
    tenants.put(tenant, parts);
    return bytes;
  }

  boolean isEmpty() {
    return tenants.isEmpty();
  }

  void write(OutputStream file) throws IOException {
    var out = new DataOutputViewStreamWrapper(file);
    out.writeInt(VERSION);
    for (Map.Entry<String, List<Values<?>>> tenant : tenants.entrySet()) {
      StringValue.writeString(tenant.getKey(), out);
      for (Values<?> values : tenant.getValue()) {
        values.write(out);
      }
    }
    StringValue.writeString(null, out);
  }

  /** Applies a file to the states, as far as its tenants are this subtask's. */
  static void apply(InputStream file, KeyedStates states, Predicate<String> isOwn)
      throws Exception {
    var in = new DataInputViewStreamWrapper(new BufferedInputStream(file, 1 << 16));
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException(
          "it has version " + version + ", but this release of Shortlist reads version " + VERSION);
    }
    for (String tenant; (tenant = StringValue.readString(in)) != null; ) {
      for (Part<?> part : states.parts()) {
        apply(in, part, tenant, isOwn.test(tenant));
      }
    }
  }

  private static <T> void apply(DataInputView in, Part<T> part, String tenant, boolean isOwn)
      throws Exception {
    boolean isWhole = in.readBoolean();
    List<T> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(part.serializer.deserialize(in));
    }
    if (isOwn && isWhole) {
      part.replace(tenant, values);
    } else if (isOwn) {
      for (T value : values) {
        part.append(tenant, value);
      }
    }
  }
}
