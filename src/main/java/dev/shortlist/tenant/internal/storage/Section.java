package dev.shortlist.tenant.internal.storage;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.machine.TenantState;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * The parts of a saved tenant, in the order in which they are written and read.
 *
 * <p>Each has a reader for every version that was ever released, oldest first, and is written in
 * the newest. To change what a section holds, add a reader. Tags never change or pass to another.
 */
enum Section {
  RECENT_IDS(
      1,
      (state, out) -> state.recent.write(out),
      (draft, in) -> draft.state.recent.readVersion1(in),
      (draft, in) -> draft.state.recent.read(in)),
  COUNTERS(
      2, (state, out) -> state.counters.write(out), (draft, in) -> draft.state.counters.read(in)),
  CONFIGURATION(
      3, (state, out) -> state.selection().configuration.write(out), Draft::readConfiguration),
  ITEMS(4, Section::writeItems, Draft::readItems),
  IDS(11, Section::writeIds, Draft::readIds),
  DROPPED(
      12,
      (state, out) -> state.selection().catalogue.writeDropped(out),
      (draft, in) -> draft.catalogue().readDropped(in)),
  ATTRIBUTES(
      13,
      (state, out) -> state.selection().catalogue.attributes().write(out),
      (draft, in) -> draft.catalogue().attributes().read(in)),
  COSTS(
      17,
      (state, out) -> state.selection().catalogue.costs().write(out),
      (draft, in) -> draft.catalogue().costs().read(in)),
  EXCLUSIONS(5, Section::writeExclusions, Draft::readExclusions),
  LABELS(
      8,
      (state, out) -> Objects.requireNonNull(state.selection().catalogue.labels()).write(out),
      (draft, in) -> draft.catalogue().readLabels(in)),
  LEARNER(
      6,
      (state, out) -> state.selection().learner.write(out),
      (draft, in) -> draft.select().readVersion2(in),
      (draft, in) -> draft.select().read(in)),
  SET(
      7,
      (state, out) -> out.writeInts(state.current.items()),
      (draft, in) -> draft.use(in.readInts())),
  ORDER(9, (state, out) -> out.writeInts(state.orderedItems()), Draft::readOrder),
  CLICKS(
      10,
      (state, out) -> state.clicks.write(out),
      (draft, in) -> draft.state.clicks.readVersion1(in, draft.state.selection().learner),
      (draft, in) -> draft.state.clicks.read(in)),
  IN_TRANSIT(
      14,
      (state, out) -> state.inTransit.write(out),
      (draft, in) -> draft.state.inTransit.read(in)),
  LEDGER(15, (state, out) -> state.ledger.write(out), (draft, in) -> draft.state.ledger.read(in)),
  EVIDENCE(
      16,
      (state, out) -> state.selection().catalogue.evidence().write(out),
      (draft, in) -> draft.catalogue().evidence().read(in));

  /** Those that every tenant has that is not empty. */
  static final Set<Section> REQUIRED =
      EnumSet.of(RECENT_IDS, COUNTERS, CONFIGURATION, ITEMS, EXCLUSIONS, LEARNER, SET);

  final int tag;

  @SuppressWarnings("ImmutableEnumChecker") // It holds no state.
  private final BiConsumer<TenantState, StateWriter> writer;

  @SuppressWarnings("ImmutableEnumChecker") // Nor do they.
  private final List<BiConsumer<Draft, StateReader>> readers;

  @SafeVarargs
  Section(
      int tag,
      BiConsumer<TenantState, StateWriter> writer,
      BiConsumer<Draft, StateReader>... readers) {
    this.tag = tag;
    this.writer = writer;
    this.readers = List.of(readers);
  }

  /** Returns the section with this tag, if this release can read that version of it. */
  static Section of(int tag, int version) {
    for (Section section : values()) {
      if (section.tag == tag && version >= 1 && version <= section.readers.size()) {
        return section;
      }
    }
    throw StateFormat.unreadable(
        "has the section " + tag + " in version " + version + ", which this release does not know");
  }

  /** Returns whether a tenant has anything to store here. What it does not use takes no bytes. */
  boolean isUsedBy(TenantState state) {
    return state.selection == null
        ? this == RECENT_IDS
        : switch (this) {
          case LABELS -> state.selection.catalogue.labels() != null;
          case DROPPED -> state.selection.catalogue.hasDropped();
          case ATTRIBUTES -> !state.selection.catalogue.attributes().isEmpty();
          case EVIDENCE -> !state.selection.catalogue.evidence().isEmpty();
          case COSTS -> !state.selection.catalogue.costs().isEmpty();
          case IN_TRANSIT -> !state.inTransit.isEmpty();
          case ORDER -> !state.order.isEmpty();
          case CLICKS -> !state.clicks.isUnused();
          default -> true;
        };
  }

  void write(TenantState state, StateWriter out) {
    out.writeInt(tag);
    out.writeInt(readers.size());
    out.writeNested(content -> writer.accept(state, content));
  }

  void read(int version, StateReader content, Draft draft) {
    readers.get(version - 1).accept(draft, content);
    content.finish();
  }

  private static void writeItems(TenantState state, StateWriter out) {
    byte[] lengths = state.selection().catalogue.ids().lengths();
    out.writeBytes(lengths, lengths.length);
    out.writeInts(state.selection().catalogue.groups());
  }

  private static void writeIds(TenantState state, StateWriter out) {
    state.selection().catalogue.ids().seal().forEach(page -> out.writeBytes(page, page.length));
  }

  private static void writeExclusions(TenantState state, StateWriter out) {
    out.writeInts(state.selection().catalogue.matroid().unavailable());
    state.selection().catalogue.absentExclusions().forEach(out::writeString);
  }
}
