package dev.shortlist.tenant;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.catalogue.Labels;
import dev.shortlist.tenant.internal.reading.Configuration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A tenant's saved form: its version, its name, and then tagged sections.
 *
 * <p>Each section has a tag, a version and a length, and none refers to another's position. So a
 * new feature adds a section and touches no other. They are cut by how often they change, and a
 * later one replaces an earlier one of its tag, so a store can append just those that did.
 */
final class StateFormat {
  private static final int VERSION = 2;

  /** Tags are stored, and never change or pass to another section. */
  enum Section {
    RECENT_IDS(1, 1),
    COUNTERS(2, 1),
    CONFIGURATION(3, 1),
    ITEMS(4, 1),
    EXCLUSIONS(5, 1),
    LEARNER(6, 1),
    SET(7, 1),
    LABELS(8, 1),
    ORDER(9, 1),
    CLICKS(10, 1),
    IDS(11, 1);

    final int tag;
    final int version;

    Section(int tag, int version) {
      this.tag = tag;
      this.version = version;
    }

    void write(StateWriter out, Consumer<StateWriter> content) {
      out.writeInt(tag);
      out.writeInt(version);
      out.writeNested(content);
    }
  }

  private StateFormat() {}

  /** Writes a tenant, but for the pages of its ids if the caller keeps those apart. */
  static byte[] save(TenantState state, boolean withIds) {
    byte[] lengths =
        state.selection == null ? new byte[0] : state.selection.catalogue.ids().lengths();
    return StateWriter.bytesOf(state.heapBytes(), out -> write(state, lengths, withIds, out));
  }

  /** Reads any released version, or throws {@link IllegalStateException}. */
  static TenantState restore(byte[] bytes, List<byte[]> idsApart, int maxDecisionBytes) {
    StateReader in = new StateReader(bytes);
    int version = in.readInt();
    try {
      return switch (version) {
        case 1 -> Version1.read(in, maxDecisionBytes);
        case VERSION -> read(in.readString(), sections(in), idsApart, maxDecisionBytes);
        default ->
            throw unreadable(
                "has version " + version + ", and this release reads up to version " + VERSION);
      };
    } catch (InvalidRecordException e) {
      throw unreadable("has a configuration that cannot be read (" + e.getMessage() + ")");
    }
  }

  private static void write(TenantState state, byte[] idLengths, boolean withIds, StateWriter out) {
    out.writeInt(VERSION);
    out.writeString(state.name);
    Section.RECENT_IDS.write(out, state.recent::write);
    Selection selection = state.selection;
    if (selection == null) {
      return;
    }
    Catalogue catalogue = selection.catalogue;
    Section.COUNTERS.write(out, state.counters::write);
    Section.CONFIGURATION.write(out, selection.configuration::write);
    Section.ITEMS.write(
        out,
        items -> {
          items.writeBytes(idLengths, idLengths.length);
          items.writeInts(catalogue.groups());
        });
    if (withIds) {
      Section.IDS.write(
          out, ids -> catalogue.ids().seal().forEach(page -> ids.writeBytes(page, page.length)));
    }
    Section.EXCLUSIONS.write(
        out,
        exclusions -> {
          exclusions.writeInts(catalogue.matroid().unavailable());
          catalogue.absentExclusions().forEach(exclusions::writeString);
        });
    Labels labels = catalogue.labels();
    if (labels != null) {
      Section.LABELS.write(out, labels::write);
    }
    Section.LEARNER.write(out, selection.learner::write);
    Section.SET.write(out, set -> set.writeInts(state.current.items()));
    if (!state.order.isEmpty()) {
      Section.ORDER.write(
          out,
          order -> order.writeInts(state.order.stream().mapToInt(catalogue.ids()::find).toArray()));
    }
    if (!state.clicks.isUnused()) {
      Section.CLICKS.write(out, state.clicks::write);
    }
  }

  /** Returns a reader for each section, from here to the end. */
  static Map<Section, StateReader> sections(StateReader in) {
    Map<Section, StateReader> sections = new EnumMap<>(Section.class);
    while (in.hasMore()) {
      int tag = in.readInt();
      int version = in.readInt();
      Section section =
          Arrays.stream(Section.values())
              .filter(known -> known.tag == tag && known.version == version)
              .findFirst()
              .orElseThrow(
                  () ->
                      unreadable(
                          "has the section "
                              + tag
                              + " in version "
                              + version
                              + ", which this release does not know"));
      sections.put(section, in.readNested());
    }
    return sections;
  }

  private static TenantState read(
      String name,
      Map<Section, StateReader> sections,
      List<byte[]> idsApart,
      int maxDecisionBytes) {
    TenantState state = new TenantState(name);
    state.recent.read(required(sections, Section.RECENT_IDS));
    if (sections.size() > 1) {
      state.counters.read(required(sections, Section.COUNTERS));
      Configuration configuration = Configuration.read(required(sections, Section.CONFIGURATION));
      StateReader items = required(sections, Section.ITEMS);
      List<byte[]> pages = new ArrayList<>(idsApart);
      for (StateReader ids = sections.get(Section.IDS); ids != null && ids.hasMore(); ) {
        pages.add(ids.readBytes());
      }
      Catalogue catalogue =
          configuration.newCatalogue(
              new Ids(pages, items.readBytes()), items.readInts(), maxDecisionBytes);
      StateReader exclusions = required(sections, Section.EXCLUSIONS);
      for (int item : exclusions.readInts()) {
        catalogue.matroid().setAvailable(item, false);
      }
      while (exclusions.hasMore()) {
        catalogue.exclude(exclusions.readString());
      }
      if (sections.containsKey(Section.LABELS)) {
        catalogue.readLabels(required(sections, Section.LABELS));
      }
      state.selection = new Selection(name, configuration, catalogue, 1);
      state.selection.learner.read(required(sections, Section.LEARNER));
      state.current = new CurrentSet(required(sections, Section.SET).readInts(), catalogue.ids());
      if (sections.containsKey(Section.ORDER)) {
        state.order =
            Arrays.stream(required(sections, Section.ORDER).readInts())
                .mapToObj(catalogue.ids()::name)
                .toList();
      }
      if (sections.containsKey(Section.CLICKS)) {
        state.clicks.read(required(sections, Section.CLICKS));
      }
    }
    sections.values().forEach(StateReader::finish);
    return state;
  }

  private static StateReader required(Map<Section, StateReader> sections, Section section) {
    StateReader in = sections.get(section);
    if (in == null) {
      throw unreadable("lacks the section " + section.tag);
    }
    return in;
  }

  static IllegalStateException unreadable(String why) {
    return new IllegalStateException(
        "A tenant's state " + why + "; run the release that wrote it, or a later one");
  }
}
