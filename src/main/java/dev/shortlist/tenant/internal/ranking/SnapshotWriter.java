package dev.shortlist.tenant.internal.ranking;

import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Guess;
import dev.shortlist.learner.internal.Lifts;
import dev.shortlist.learner.internal.Outlook;
import dev.shortlist.learner.internal.Prospect;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.storage.StateFormat;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the patches that keep a {@link Snapshot} of one tenant up to date. Each holds what has
 * changed, and now and then one holds all.
 */
public final class SnapshotWriter {
  public static final int VERSION = 2;

  // A whole patch also brings the items up to date that no event has named. It is due when the
  // others outweigh it so many times.
  private static final int PATCHES_PER_WHOLE = 2;

  public final StatusPatches.Writer status = new StatusPatches.Writer();

  // What the last patch was of.
  private BitSet shown = new BitSet();
  private @Nullable Selection selection;
  private List<Lifts> lifts = List.of();
  private int known;
  private long room;
  private int lastBytes;

  /** Returns whether the next patch has to be whole. */
  public boolean needsWhole(TenantState state, Outlook outlook) {
    return room < 0
        || !state.selection().equals(selection)
        || !outlook.lifts().equals(lifts)
        || !state.selection().knowsNamed();
  }

  public byte[] write(TenantState state, Outlook outlook, boolean isWhole) {
    selection = state.selection();
    lifts = outlook.lifts();
    Catalogue catalogue = selection.catalogue;
    BitSet named = selection.takeNamed();
    StateWriter out = new StateWriter(lastBytes);
    out.writeInt(VERSION);
    if (isWhole) {
      out.writeNested(nested -> StateFormat.writeCatalogue(state, nested));
      known = catalogue.ids().size();
      named.set(0, known);
    }

    status.write(state, isWhole, out);
    writeChangesOfSet(state.current.items(), isWhole, out);
    int[] inUse = state.bestFirst();
    Arrays.stream(inUse).forEach(named::set);
    Arrays.stream(outlook.pool()).forEach(named::set);
    named.set(known, catalogue.ids().size());
    out.writeInts(inUse);
    out.writeInts(outlook.pool());
    Guess.Daring daring = outlook.daring();
    out.writeBoolean(daring != null);
    if (daring != null) {
      out.writeLong(daring.draws());
      out.writeDouble(daring.swaps());
      out.writeBoolean(daring.trustsStart());
    }
    out.writeInt(lifts.size());
    lifts.forEach(each -> each.writePatch(isWhole, out));

    Prospect usual = outlook.prospects().apply(Ids.ABSENT);
    usual.write(out);
    for (int item = named.nextSetBit(0); item >= 0; item = named.nextSetBit(item + 1)) {
      Prospect prospect = outlook.prospects().apply(item);
      Context traits = lifts.isEmpty() ? Context.NONE : catalogue.attributes().traits(item);
      if (!isWhole
          || !prospect.equals(usual)
          || !traits.isEmpty()
          || catalogue.evidence().has(item)) {
        out.writeInt(item);
        catalogue.writeItem(item, known, out);
        prospect.write(out);
        out.writeLongs(traits.labels());
      }
    }
    known = catalogue.ids().size();
    byte[] bytes = out.finish();
    room = isWhole ? (long) PATCHES_PER_WHOLE * bytes.length : room - bytes.length;
    lastBytes = isWhole ? lastBytes : bytes.length;
    return bytes;
  }

  private void writeChangesOfSet(int[] set, boolean isWhole, StateWriter out) {
    BitSet changed = isWhole ? new BitSet() : shown;
    shown = new BitSet();
    Arrays.stream(set).forEach(shown::set);
    changed.xor(shown);
    out.writeInts(changed.stream().toArray());
  }
}
