package dev.shortlist.job.internal.state;

import java.util.List;

/**
 * Keyed state by tenant name: where its chain on the snapshot topic ends, and the counts for it
 * that the tenant cannot keep.
 */
public final class ChainStore {
  /**
   * A chain of so many patches, in so many records.
   *
   * @param mostParts the most records that any of the tenant's chains has had
   */
  public record Chain(long generation, int patches, int parts, int mostParts) {}

  /** How many of a tenant's events changed nothing. */
  public record Refused(long duplicates, long rejected) {
    public static final Refused NONE = new Refused(0, 0);
  }

  private final KeyedStates states;

  ChainStore(KeyedStates states) {
    this.states = states;
  }

  public Refused refused(String name) throws Exception {
    List<long[]> stored = states.refused.read(name);
    return stored.isEmpty() ? Refused.NONE : new Refused(stored.get(0)[0], stored.get(0)[1]);
  }

  public void count(String name, boolean isDuplicate) throws Exception {
    Refused before = refused(name);
    long[] after = {
      before.duplicates + (isDuplicate ? 1 : 0), before.rejected + (isDuplicate ? 0 : 1)
    };
    states.refused.replace(name, List.of(after));
  }

  public void forgetRefused(String name) throws Exception {
    states.refused.replace(name, List.of());
  }

  public List<String> names() {
    return states.chains.tenants();
  }

  /** Returns a tenant's chain, which is empty if it has none. */
  public Chain read(String name) throws Exception {
    List<long[]> stored = states.chains.read(name);
    long[] chain = stored.isEmpty() ? new long[4] : stored.get(0);
    return new Chain(chain[0], (int) chain[1], (int) chain[2], (int) chain[3]);
  }

  public void write(String name, Chain chain) throws Exception {
    states.chains.replace(
        name, List.of(new long[] {chain.generation, chain.patches, chain.parts, chain.mostParts}));
  }

  public void delete(String name) throws Exception {
    states.chains.replace(name, List.of());
  }
}
