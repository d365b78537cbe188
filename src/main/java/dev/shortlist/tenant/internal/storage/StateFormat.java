package dev.shortlist.tenant.internal.storage;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.reading.Configuration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A tenant's saved form: its version, its name, and then {@link Section}s.
 *
 * <p>Each section has a tag, a version and a length, and none refers to another's position. So a
 * new feature adds a section and touches no other. A later one replaces an earlier one of its tag.
 */
public final class StateFormat {
  private static final int VERSION = 2;

  private record Stored(int version, StateReader content) {}

  /** What a tenant may choose from. */
  public record Stock(String tenant, Configuration configuration, Catalogue catalogue) {}

  private StateFormat() {}

  /** Writes a tenant, but for the pages of its ids if the caller keeps those apart. */
  public static byte[] save(TenantState state, boolean withIds) {
    return StateWriter.bytesOf(
        state.heapBytes(),
        out -> {
          out.writeInt(VERSION);
          out.writeString(state.name);
          for (Section section : Section.values()) {
            if (section.isUsedBy(state) && (withIds || section != Section.IDS)) {
              section.write(state, out);
            }
          }
        });
  }

  /** Reads any released version, or throws {@link IllegalStateException}. */
  public static TenantState restore(byte[] bytes, List<byte[]> idsApart, int maxDecisionBytes) {
    StateReader in = new StateReader(bytes);
    try {
      if (version(in) == 1) {
        return Version1.read(in, maxDecisionBytes);
      }
      Draft draft = new Draft(in.readString(), idsApart, maxDecisionBytes);
      sections(in)
          .forEach((section, stored) -> section.read(stored.version, stored.content, draft));
      return draft.state;
    } catch (InvalidRecordException e) {
      throw unreadable("has a configuration that cannot be read (" + e.getMessage() + ")");
    }
  }

  /** Writes only a tenant's name, its configuration and its catalogue, without the attributes. */
  public static void writeCatalogue(TenantState state, StateWriter out) {
    out.writeString(state.name);
    Stream.of(
            Section.CONFIGURATION,
            Section.ITEMS,
            Section.IDS,
            Section.DROPPED,
            Section.COSTS,
            Section.EXCLUSIONS)
        .forEach(section -> section.write(state, out));
  }

  public static Stock readCatalogue(StateReader in) {
    Draft draft = new Draft(in.readString(), List.of(), Integer.MAX_VALUE);
    while (in.hasMore()) {
      int tag = in.readInt();
      int version = in.readInt();
      Section.of(tag, version).read(version, in.readNested(), draft);
    }
    return new Stock(draft.state.name, draft.configuration(), draft.catalogue());
  }

  /**
   * Returns a save's version. Throws {@link IllegalStateException} if it is damaged, or has any
   * part of a later release.
   */
  public static int check(byte[] bytes) {
    StateReader in = new StateReader(bytes);
    int version = version(in);
    if (version > 1) {
      in.readString();
      sections(in);
    }
    return version;
  }

  public static IllegalStateException unreadable(String why) {
    return new IllegalStateException(
        "A tenant's state " + why + "; run the release that wrote it, or a later one");
  }

  private static int version(StateReader in) {
    int version = in.readInt();
    if (version < 1 || version > VERSION) {
      throw unreadable(
          "has version " + version + ", and this release reads up to version " + VERSION);
    }
    return version;
  }

  private static Map<Section, Stored> sections(StateReader in) {
    Map<Section, Stored> sections = new EnumMap<>(Section.class);
    while (in.hasMore()) {
      int tag = in.readInt();
      int version = in.readInt();
      sections.put(Section.of(tag, version), new Stored(version, in.readNested()));
    }
    for (Section required : sections.size() > 1 ? Section.REQUIRED : Set.of(Section.RECENT_IDS)) {
      if (!sections.containsKey(required)) {
        throw unreadable("lacks the section " + required.tag);
      }
    }
    return sections;
  }
}
