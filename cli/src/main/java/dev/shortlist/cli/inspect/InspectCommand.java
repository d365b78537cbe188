package dev.shortlist.cli.inspect;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.job.StoredTenant;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Description;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description =
        "Prints each tenant's configuration, round, set and shares from saved state, as JSON Lines.")
public final class InspectCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "SAVEPOINT",
      description = "A savepoint, a retained checkpoint, or the data folder of a stopped local.")
  private Path path;

  @Option(names = "--tenant", paramLabel = "NAME", description = "Print only this tenant.")
  private @Nullable String tenant;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    ObjectMapper json = new ObjectMapper();
    TenantSettings settings = TenantSettings.standard();
    AtomicInteger printed = new AtomicInteger();
    SavedState.read(
        path,
        (name, stored) -> {
          if (tenant != null && !tenant.equals(name)) {
            return;
          }
          Tenant restored = stored.restore(settings).tenant();
          // A removed tenant leaves only its last event ids.
          if (!restored.isEmpty()) {
            byte[] whole =
                stored.pages().isEmpty() && stored.ids().isEmpty()
                    ? stored.saved()
                    : restored.save();
            out.println(
                line(
                    json,
                    Tenant.describe(whole, settings),
                    new StoredTenant(stored.lastSeenMillis(), whole)));
            printed.incrementAndGet();
          }
        });
    if (printed.get() == 0 && tenant != null) {
      throw new CommandException(path + " holds no tenant " + Text.quote(tenant));
    }
    return ExitCode.OK;
  }

  private static String line(ObjectMapper json, Description description, StoredTenant stored) {
    Event carrier = new Event();
    carrier.setConfigure(description.configure());
    try {
      ObjectNode line = json.createObjectNode().put("tenant", description.tenant());
      line.set(
          "configure",
          json.readTree(new EventCodec().encode(carrier, Format.JSON)).get("configure"));
      line.put("sequence", description.sequence())
          .put("round", description.round())
          .put("batched", description.batched())
          .put("totalEarned", description.totalEarned())
          .putPOJO("items", description.items())
          .putPOJO("fractional", description.fractional())
          .putPOJO("excluded", description.excluded())
          .put("knownItems", description.knownItems())
          .put("stateBytes", stored.saved().length)
          .put("lastSeen", Instant.ofEpochMilli(stored.lastSeenMillis()).toString());
      if (!description.attributes().isEmpty()) {
        line.putPOJO("attributes", description.attributes());
      }
      if (!description.costs().isEmpty()) {
        line.putPOJO("costs", description.costs());
      }
      // Escaped, no id can steer a terminal.
      return json.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
