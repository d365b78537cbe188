package dev.shortlist.cli.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.cli.Shortlist;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class GenerateCommandTest {
  private record Run(int status, String out, String err) {
    List<Event> events() {
      EventCodec codec = new EventCodec();
      return out.lines().map(line -> codec.decode(line.getBytes(UTF_8))).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tastes",
        "tastes --closed --shifts 0",
        "tastes --items 1 --size 1",
        "influence",
        "influence --model lt --open",
        "influence --items 4 --size 1 --probability 0.5",
        "teams",
        "teams --items 2 --size 1",
        "requests --shifts 1",
        "cache-network",
        "cache-network --open --edges 3",
        "similarity",
        "similarity --items 5 --size 1 --answers 5",
        "similarity --items 17 --answers 5 --exponent 0",
        "coverage",
        "coverage --form shifting --predictions",
        "coverage --form alternating --noise 100 --items 11"
      })
  void everyEventIsAcceptedAndTheSeedAloneDecidesThem(String scenario) {
    String command = scenario + " --rounds 30 --tenants 2 --seed ";
    Run run = generate(command + 1);
    assertThat(run.err()).isEmpty();
    Tenants tenants = new Tenants(TenantSettings.standard());
    double earned = 0;
    for (Event event : run.events()) {
      Result result = tenants.apply(event);
      assertThat(result).isInstanceOf(Result.Accepted.class);
      assertThat(((Result.Accepted) result).unknownItems()).isZero();
      earned += ((Result.Accepted) result).earned();
    }
    assertThat(earned).isPositive();
    assertThat(run.events()).filteredOn(event -> event.getReward() != null).hasSize(60);
    assertThat(generate(command + 1)).isEqualTo(run);
    assertThat(generate(command + 2).events().stream().map(Event::getReward).toList())
        .isNotEqualTo(run.events().stream().map(Event::getReward).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theDefaultShiftsFitAShortRun(int rounds) {
    assertThat(generate("tastes --rounds " + rounds).events()).hasSize(1 + rounds);
  }

  @Test
  void theLargestCascadeIsAccepted() {
    Tenants tenants = new Tenants(TenantSettings.standard());
    assertThat(generate("influence --items 1000 --probability 1 --rounds 1").events())
        .hasSize(2)
        .allSatisfy(event -> assertThat(tenants.apply(event)).isInstanceOf(Result.Accepted.class));
  }

  @Test
  void tenantsTakeTurnsWithRewardsOfTheirOwn() {
    List<Event> events =
        generate("tastes --rounds 3 --tenant shop --tenants 2").events().subList(0, 4);
    assertThat(events)
        .extracting(Event::getTenant)
        .containsExactly("shop-1", "shop-2", "shop-1", "shop-2");
    assertThat(events.get(0).getConfigure().getSize()).isEqualTo(8);
    assertThat(events.get(0).getConfigure().getItems()).isNull();
    assertThat(events.get(2).getReward()).isNotEqualTo(events.get(3).getReward());
  }

  @Test
  void anExactPredictionIsTheRewardThatFollows() {
    List<Event> events = generate("coverage --form alternating --predictions --rounds 2").events();
    assertThat(events.get(1).getPrediction()).isEqualTo(events.get(2).getReward());
    assertThat(events.get(3).getPrediction())
        .isEqualTo(events.get(4).getReward())
        .isNotEqualTo(events.get(2).getReward());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tastes --rounds 0 | --rounds is 0; give a number from 1 to",
        "tastes --size 201 | --size is 201; give a number from 1 to 200",
        "tastes --shifts -1 | --shifts is -1",
        "tastes --open --closed | contradict",
        "tastes --tenant= | --tenant",
        "influence --probability NaN | --probability is NaN; give a number from 0 to 1",
        "influence --model sir | --model",
        "teams --items 5000 | --items is 5000; give a number from 1 to 400",
        "coverage --noise -1 | --noise is -1",
        "tasets | did you mean"
      })
  void aBadValueIsOneLineAndNoOutput(String command, String message) {
    Run run = generate(command);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(message);
  }

  private static Run generate(String arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Shortlist.run(
            new PrintWriter(out), new PrintWriter(err), ("generate " + arguments).split(" "));
    return new Run(status, out.toString(), err.toString());
  }
}
