package dev.shortlist.job.internal.operator;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * The tenants that a compacted topic may lack. Its state says which topic holds every tenant
 * already. Any other topic is filled from the stored tenants, a share at each checkpoint.
 */
final class Filling {
  private static final int VERSION = 1;
  // Filling holds a checkpoint up for about so long.
  private static final long SHARE_NANOS = 200_000_000;

  private final String topic;
  private final Set<String> missing = new LinkedHashSet<>();

  Filling(String topic) {
    this.topic = topic;
  }

  /**
   * Returns whether the former subtasks left the topic with every tenant.
   *
   * @param rest reads what each of them saved besides
   */
  boolean restore(Iterable<byte[]> saves, Consumer<StateReader> rest) {
    Set<String> complete = new HashSet<>();
    for (byte[] saved : saves) {
      StateReader in = new StateReader(saved);
      if (in.readInt() != VERSION) {
        throw new IllegalStateException("The job's state is from a later release; run that one");
      }
      complete.add(in.readString());
      rest.accept(in);
    }
    return complete.equals(Set.of(topic));
  }

  byte[] save(Consumer<StateWriter> rest) {
    return StateWriter.bytesOf(
        64,
        out -> {
          out.writeInt(VERSION);
          out.writeString(missing.isEmpty() ? topic : "");
          rest.accept(out);
        });
  }

  void add(Collection<String> tenants) {
    missing.addAll(tenants);
  }

  /** Notes that a tenant is written out of turn, and returns whether it was missing. */
  boolean remove(String tenant) {
    return missing.remove(tenant);
  }

  void writeShare(ThrowingConsumer<String, Exception> write) throws Exception {
    long start = System.nanoTime();
    for (Iterator<String> left = missing.iterator();
        left.hasNext() && System.nanoTime() - start < SHARE_NANOS; ) {
      write.accept(left.next());
      left.remove();
    }
  }
}
