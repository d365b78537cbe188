package dev.shortlist.cli.replay;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.input.RawEvent;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Loss;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** Applies a file's events to their tenants, and accounts for each one that changes nothing. */
public final class Replay {
  /** An event that applied, and its decisions. */
  public record Applied(Event event, List<Decision> decisions) {}

  /** A real log can hold many retries. The first few show whether they are reused ids instead. */
  private static final int NAMED_RETRIES = 5;

  private final EventCodec codec = new EventCodec();
  private final Tenants tenants;
  private final Set<String> wanted;
  private long events;
  private long rejected;
  private long retries;
  private long repeatedConversions;
  private final Map<Loss, Long> losses = new EnumMap<>(Loss.class);

  /** Applies the events of the wanted tenants, or of all if none is named. */
  public Replay(TenantSettings settings, Set<String> wanted) {
    this.tenants = new Tenants(settings);
    this.wanted = wanted;
  }

  /** Returns null unless the event applied. Rejections and the first retries get a remark. */
  public @Nullable Applied apply(RawEvent raw, Consumer<String> remarks) {
    return apply(raw, remarks, reason -> {});
  }

  /** The same, and also hands on the reason if the event is rejected. */
  public @Nullable Applied apply(RawEvent raw, Consumer<String> remarks, Consumer<String> reasons) {
    events++;
    Event event;
    try {
      event = codec.decode(raw.json());
    } catch (InvalidRecordException e) {
      if (isWanted(codec.tenantOf(raw.json()))) {
        reject(raw, new Result.Rejected(e.field(), e.reason()), remarks, reasons);
      }
      return null;
    }
    if (!isWanted(event.getTenant())) {
      return null;
    }
    Result result = tenants.apply(event);
    if (result instanceof Result.Accepted accepted) {
      accepted.losses().forEach((loss, count) -> losses.merge(loss, (long) count, Long::sum));
      return new Applied(event, accepted.decisions());
    } else if (result instanceof Result.Rejected rejection) {
      reject(raw, rejection, remarks, reasons);
    } else {
      retry(raw, event, remarks);
    }
    return null;
  }

  public String progress() {
    return String.format(Locale.ROOT, "read %,d events, rejected %,d", events, rejected);
  }

  /** Prints the last line, unless there were events and all of them counted. */
  public void summarize(PrintWriter err) {
    List<String> parts = new ArrayList<>();
    if (events == 0) {
      parts.add("the input holds no events");
    }
    if (rejected > 0) {
      parts.add(String.format(Locale.ROOT, "rejected %,d%s", rejected, ofAll()));
    }
    if (!uncounted().isEmpty()) {
      parts.add(uncounted());
    }
    if (!parts.isEmpty()) {
      err.println("shortlist: " + String.join(", and ", parts));
    }
  }

  /** Words the events that were not rejected and yet came to nothing, if there are any. */
  public String uncounted() {
    List<String> parts = new ArrayList<>();
    if (retries > 0) {
      parts.add(
          String.format(
              Locale.ROOT,
              "dropped %,d%s as %s%s",
              retries,
              rejected > 0 ? "" : ofAll(),
              retries == 1 ? "a retry" : "retries",
              repeatedConversions == 0
                  ? ""
                  : " (" + count(repeatedConversions, "repeated conversion") + ")"));
    }
    // What still waits for its impression or its click will never get it.
    Map<Loss, Long> all = new EnumMap<>(losses);
    tenants.waiting().forEach((loss, count) -> all.merge(loss, count, Long::sum));
    all.forEach((loss, count) -> parts.add(describe(loss, count)));
    return String.join(", and ", parts);
  }

  public int exitStatus() {
    return rejected == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private String ofAll() {
    return String.format(Locale.ROOT, " of %,d events", events);
  }

  private static String describe(Loss loss, long count) {
    return switch (loss) {
      case REPEATED_CLICK ->
          count(count, "repeated click")
              + " earned nothing (send what a click leads to as a conversion)";
      case LATE_CLICK -> count(count, "click") + " came too late (raise awaitClicks)";
      case UNMATCHED_CLICK -> count(count, "click") + " found no impression in time";
      case LATE_CONVERSION ->
          count(count, "conversion") + " came too late (raise awaitConversions)";
      case UNMATCHED_CONVERSION -> count(count, "conversion") + " found no click in time";
      case FORGOTTEN_ITEM ->
          "a full catalogue forgot "
              + count(count, "item")
              + " (drop those that are gone, or raise maxItems)";
    };
  }

  private static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private void retry(RawEvent raw, Event event, Consumer<String> remarks) {
    repeatedConversions += event.getConversion() == null ? 0 : 1;
    if (++retries <= NAMED_RETRIES) {
      remarks.accept(
          raw.place()
              + ": dropped as a retry, since its tenant has had the id "
              + Text.quote(event.getId())
              + "; if it is a new event, give it a new id");
    }
  }

  private void reject(
      RawEvent raw, Result.Rejected rejection, Consumer<String> remarks, Consumer<String> reasons) {
    reasons.accept(Text.escape(rejection.message()));
    rejected++;
    remarks.accept(raw.place() + ": " + Text.escape(rejection.message()));
  }

  private boolean isWanted(@Nullable String tenant) {
    return wanted.isEmpty() || tenant == null || wanted.contains(tenant);
  }
}
