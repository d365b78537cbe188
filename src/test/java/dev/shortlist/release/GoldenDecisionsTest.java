package dev.shortlist.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.DecisionCodec;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.schema.Decision;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The paper's learners and the baselines decide as each release did, to the last bit. A tenant is
 * named for its learner and for what it tries.
 */
class GoldenDecisionsTest {
  /** One tenant's events, and what a release's {@code replay} printed for them. */
  record Golden(Path release, String tenant, List<String> events, List<String> decisions) {
    @Override
    public String toString() {
      return "release " + release.getFileName() + ", tenant \"" + tenant + "\"";
    }
  }

  static List<Golden> goldens() throws IOException {
    List<Golden> goldens = new ArrayList<>();
    for (Path release : Pins.releases()) {
      Map<String, List<String>> decisions = byTenant(release.resolve("decisions.jsonl.gz"));
      byTenant(release.resolve("events.jsonl.gz"))
          .forEach(
              (tenant, events) ->
                  goldens.add(new Golden(release, tenant, events, decisions.get(tenant))));
    }
    return goldens;
  }

  @ParameterizedTest
  @MethodSource("goldens")
  void decidesAsReleased(Golden golden) {
    check(golden, tenant -> tenant);
  }

  @ParameterizedTest
  @MethodSource("goldens")
  void decidesAsReleasedWhenRestoredBeforeEachEvent(Golden golden) {
    check(golden, tenant -> Tenant.restore(tenant.save(), Pins.SETTINGS));
  }

  private static void check(Golden golden, UnaryOperator<Tenant> beforeEachEvent) {
    EventCodec events = new EventCodec();
    DecisionCodec decisions = new DecisionCodec();
    Queue<String> released = new ArrayDeque<>(golden.decisions());
    Tenant tenant = new Tenant(golden.tenant(), Pins.SETTINGS);
    for (int i = 0; i < golden.events().size(); i++) {
      String event = golden.events().get(i);
      String place = golden + ", at its event " + (i + 1) + ": " + event;
      tenant = beforeEachEvent.apply(tenant);
      Result result = tenant.apply(events.decode(event.getBytes(UTF_8)));
      assertThat(result).as("%s", place).isNotInstanceOf(Result.Rejected.class);
      if (result instanceof Result.Accepted accepted) {
        for (Decision decision : accepted.decisions()) {
          assertThat(new String(decisions.encode(decision, Format.JSON), UTF_8))
              .as("the first difference from %s", place)
              .isEqualTo(released.poll());
        }
      }
    }
    assertThat(released).as("decisions of %s that were not made", golden).isEmpty();
  }

  /** Every line starts with its tenant, which is thus the second text in quotes. */
  private static Map<String, List<String>> byTenant(Path file) throws IOException {
    return Pins.lines(file).stream()
        .collect(groupingBy(line -> line.split("\"", 5)[3], TreeMap::new, toList()));
  }
}
