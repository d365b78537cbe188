package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Decision;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LagTest {
  @ParameterizedTest
  @CsvSource({"auto,0", "auto,1", "auto,40", "oga,7", "random,40"})
  void aRoundEarnsWhatTheSetOfSoManyRoundsAgoDoes(String learner, int lag) {
    Random random = new Random(1);
    Tenant tenant = new Tenant("t", TenantSettings.standard());
    List<Decision> decisions = new ArrayList<>();
    decisions.add(
        decide(
            tenant,
            "{'configure':{'size':3,'lag':%d,'items':%s,'learner':{'type':'%s'}}}"
                .formatted(lag, Json.numbered(10), learner)));
    for (int round = 0; round < 300; round++) {
      String wanted = Integer.toString((round / 50 + random.nextInt(4)) % 10);
      List<String> seen = decisions.get(Math.max(0, round - lag)).getItems();
      decisions.add(decide(tenant, "{'reward':{'linear':{'" + wanted + "':1}}}"));
      assertThat(decisions.get(round + 1).getEarned()).isEqualTo(seen.contains(wanted) ? 1 : 0);
    }
  }

  @Test
  void autoIgnoresAPredictionThatItsSetCannotMeetInTime() {
    Tenant tenant = tenant("{'size':1,'lag':5,'items':['a','b']}");
    for (int round = 0; round < 100; round++) {
      decide(tenant, "{'prediction':{'linear':{'a':1}}}");
      decide(tenant, "{'reward':{'linear':{'a':1}}}");
    }
    assertThat(decide(tenant, "{'prediction':{'linear':{'b':1e6}}}").getItems())
        .containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"swap", "pipage"})
  void autoHoldsItsSetUnderAnyRounding(String rounding) {
    Tenant tenant =
        tenant(
            "{'size':3,'lag':5,'rounding':'%s','items':%s}".formatted(rounding, Json.numbered(30)));
    for (int round = 0; round < 50; round++) {
      assertThat(decide(tenant, "{'reward':{}}").getAdded()).isEmpty();
    }
  }
}
