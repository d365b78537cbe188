package dev.shortlist.tenant.internal.machine;

import dev.shortlist.schema.Decision;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tenant's counters: of decisions, of rounds, and of what it has earned. */
public final class Counters {
  private long sequence;
  private long round = 1;
  private double totalEarned;
  private int batched;
  private double batchEarned;
  private int batchUnknown;

  /** What a decision reports of the events behind it. */
  public record Tally(double earned, int unknownItems) {
    public Tally plusUnknown(int more) {
      return new Tally(earned, cappedSum(unknownItems, more));
    }
  }

  public long sequence() {
    return sequence;
  }

  public long round() {
    return round;
  }

  public double totalEarned() {
    return totalEarned;
  }

  /** Returns the number of rewards in the round so far. */
  public int batched() {
    return batched;
  }

  public void count(double earned, int unknownItems) {
    batched++;
    batchEarned += earned;
    totalEarned += earned;
    batchUnknown = cappedSum(batchUnknown, unknownItems);
  }

  /** Counts what was earned outside any round. */
  public void earn(double earned) {
    totalEarned += earned;
  }

  public Tally endRound() {
    Tally tally = new Tally(batchEarned, batchUnknown);
    round++;
    batched = 0;
    batchEarned = 0;
    batchUnknown = 0;
    return tally;
  }

  /** Numbers the next decision, and fills in all but its set. */
  public Decision decide(
      String tenant, @Nullable String cause, Tally tally, CurrentSet.Change change) {
    sequence++;
    return describe(tenant, cause, tally, change);
  }

  /** The same under the latest decision's number. */
  Decision describe(String tenant, @Nullable String cause, Tally tally, CurrentSet.Change change) {
    Decision decision = new Decision();
    decision.setTenant(tenant);
    decision.setSequence(sequence);
    decision.setRound(round);
    decision.setCause(cause);
    decision.setItems(List.of());
    decision.setProbabilities(List.of());
    decision.setAdded(change.added());
    decision.setRemoved(change.removed());
    decision.setEarned(tally.earned());
    decision.setTotalEarned(totalEarned);
    decision.setUnknownItems(tally.unknownItems());
    return decision;
  }

  public void write(StateWriter out) {
    out.writeLong(sequence);
    out.writeLong(round);
    out.writeDouble(totalEarned);
    out.writeInt(batched);
    out.writeDouble(batchEarned);
    out.writeInt(batchUnknown);
  }

  public void read(StateReader in) {
    sequence = in.readLong();
    round = in.readLong();
    totalEarned = in.readDouble();
    batched = in.readInt();
    batchEarned = in.readDouble();
    batchUnknown = in.readInt();
  }

  private static int cappedSum(int a, int b) {
    return (int) Math.min(Integer.MAX_VALUE, (long) a + b);
  }
}
