package dev.shortlist.importers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.CommandRunner;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** How one import ended. */
record ImportResult(int status, String out, String err) {
  static ImportResult of(String kind, Path folder, String text, String options) throws IOException {
    return of(kind, folder, text.getBytes(UTF_8), options);
  }

  /** Imports a file of the test resources. */
  static ImportResult ofSample(String kind, Path folder, String name, String options)
      throws IOException {
    try (InputStream in = ImportResult.class.getResourceAsStream(name)) {
      return of(kind, folder, in.readAllBytes(), options);
    }
  }

  static ImportResult of(String kind, Path folder, byte[] bytes, String options)
      throws IOException {
    Path file = Files.write(folder.resolve("data"), bytes);
    List<String> args = new ArrayList<>(List.of(kind, file.toString()));
    Stream.of(options.split(" ", -1)).filter(word -> !word.isEmpty()).forEach(args::add);
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        CommandRunner.run(
            new ImportCommand(),
            new PrintWriter(out),
            new PrintWriter(err),
            args.toArray(String[]::new));
    return new ImportResult(status, out.toString(), err.toString());
  }

  /** Asserts that the import succeeded, and that a tenant accepts all of it. */
  List<Event> events() {
    assertThat(status).as(err).isZero();
    EventCodec codec = new EventCodec();
    Tenants tenants = new Tenants(TenantSettings.standard());
    List<Event> events = out.lines().map(line -> codec.decode(line.getBytes(UTF_8))).toList();
    events.forEach(event -> assertThat(tenants.apply(event)).isInstanceOf(Result.Accepted.class));
    assertThat(events.get(0).getConfigure()).isNotNull();
    return events;
  }

  <T> List<T> rewards(Function<Reward, T> part) {
    return events().stream().skip(1).map(Event::getReward).map(part).toList();
  }

  /** Standard error, with each count and its first line as "2@5". */
  String notes() {
    return err.replaceAll(", the first at [^\n]*:", "@");
  }

  String failure() {
    assertThat(status).as(out).isOne();
    return err;
  }
}
