package dev.shortlist.cli.evaluate;

import dev.shortlist.cli.replay.Replay;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.ProgressLine;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.RawEvent;
import dev.shortlist.schema.Event;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The accepted events of some files, by tenant. They are held as Avro, to spare memory. */
final class TenantEvents {
  private final EventCodec codec = new EventCodec();
  private final Map<String, List<byte[]>> byTenant = new LinkedHashMap<>();

  /** Reads the files, keeps the events that apply, and returns the account of the rest. */
  InputTally read(List<String> files, Replay replay, ProgressLine progress) {
    InputTally tally = new InputTally(replay);
    EventFiles.read(
        files,
        raw -> {
          Replay.Applied applied = tally.apply(raw, progress::println);
          if (applied != null) {
            add(applied.event(), raw);
          }
          progress.update(replay::progress);
        });
    return tally;
  }

  /** Fails unless each of these tenants has an event. */
  void require(Set<String> wanted) {
    for (String tenant : wanted) {
      if (!byTenant.containsKey(tenant)) {
        throw new CommandException(
            "--tenant "
                + Text.quote(tenant)
                + " has no accepted event in the input; check the name, or leave it out to evaluate all");
      }
    }
  }

  /** Returns the tenants in the order of their first events. */
  List<String> tenants() {
    return List.copyOf(byTenant.keySet());
  }

  /** Hands over a tenant's events, which are decoded on demand. */
  List<Event> take(String tenant) {
    List<byte[]> encoded = Objects.requireNonNull(byTenant.remove(tenant));
    return new AbstractList<>() {
      @Override
      public Event get(int index) {
        return codec.decode(encoded.get(index));
      }

      @Override
      public int size() {
        return encoded.size();
      }
    };
  }

  private void add(Event event, RawEvent raw) {
    byte[] avro = codec.encode(event, Format.AVRO);
    // Avro spells out defaults and takes 8 bytes a number, so it can be the longer form.
    byTenant
        .computeIfAbsent(event.getTenant(), name -> new ArrayList<>())
        .add(avro.length <= EventCodec.MAX_EVENT_BYTES ? avro : raw.json());
  }
}
