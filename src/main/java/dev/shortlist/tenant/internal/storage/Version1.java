package dev.shortlist.tenant.internal.storage;

import dev.shortlist.schema.Configure;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.CurrentSet;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.reading.Configuration;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reads the state that release 0.1.0 wrote: one run of values, with no tags. Its counters, recent
 * ids and table of ids are laid out as version 1 of their sections. This layout is frozen.
 */
final class Version1 {
  private Version1() {}

  /** Reads all that follows the version. */
  static TenantState read(StateReader in, int maxDecisionBytes) {
    TenantState state = new TenantState(in.readString());
    if (in.readBoolean()) {
      state.counters.read(in);
      state.recent.readVersion1(in);
      Configuration configuration = configuration(in.readBytes());
      Catalogue catalogue = configuration.newCatalogue(ids(in), in.readInts(), maxDecisionBytes);
      for (int item : in.readInts()) {
        catalogue.matroid().setAvailable(item, false);
      }
      state.selection = new Selection(state.name, configuration, catalogue, 1);
      int[] inUse =
          state.selection.learner.readVersion1(
              in,
              state.counters.round() - 1,
              "sticky".equals(configuration.fields().getRounding()));
      state.current = new CurrentSet(inUse, catalogue.ids());
    }
    in.finish();
    return state;
  }

  /**
   * That release did not store its defaults, so they are spelt out here. Its {@code auto} becomes
   * steady.
   */
  private static Configuration configuration(byte[] encoded) {
    Configure given = Configuration.decode(encoded);
    String learner = given.getLearner() == null ? "auto" : given.getLearner().getType();
    String fresh = given.getForest() != null || given.getSlots() != null ? "pipage" : "swap";
    String rounding = learner.equals("auto") ? "sticky" : fresh;
    return Configuration.restore(
        encoded, learner, Objects.requireNonNullElse(given.getRounding(), rounding));
  }

  private static Ids ids(StateReader in) {
    byte[] bytes = in.readBytes();
    int[] starts = in.readInts();
    Ids ids = new Ids(starts.length - 1);
    for (int item = 0; item < starts.length - 1; item++) {
      ids.add(Arrays.copyOfRange(bytes, starts[item], starts[item + 1]));
    }
    return ids;
  }
}
