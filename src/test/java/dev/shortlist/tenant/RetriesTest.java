package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Event;
import dev.shortlist.testing.Json;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetriesTest {
  @Test
  void aRetriedRemoveLeavesTheTenantThatCameAfterIt() {
    Tenant tenant = tenant("{'size':1,'items':['a']}");
    decide(tenant, "{'id':'r','remove':{}}");
    tenant = Tenant.restore(tenant.save(), TenantSettings.standard());
    decide(tenant, "{'id':'c','configure':{'size':1,'items':['b']}}");

    assertThat(tenant.apply(event("{'id':'r','remove':{}}"))).isEqualTo(new Result.Duplicate());
    assertThat(decide(tenant, "{'reward':{}}").getItems()).containsExactly("b");
  }

  @Test
  void anIdMarksARetryOnlyOfItsOwnKindOfEvent() {
    Tenant tenant = tenant("{'size':1,'items':['a','b']}");
    List<String> events =
        List.of(
            "{'id':'v','impression':{'items':['a']}}",
            "{'id':'v','click':{'impression':'v','item':'a'}}",
            "{'id':'v','conversion':{'impression':'v','item':'a','value':80}}");

    assertThat(events.stream().map(json -> decide(tenant, json).getTotalEarned()))
        .containsExactly(0.0, 1.0, 81.0);
    assertThat(events.stream().map(json -> tenant.apply(event(json))))
        .containsOnly(new Result.Duplicate());
  }

  @Test
  void aRemovedTenantKeepsItsLast32IdsAndNothingElse() {
    Tenant tenant = tenant("{'size':2,'items':" + Json.numbered(5000) + "}");
    IntStream.range(0, 2000).forEach(i -> decide(tenant, "{'id':'e" + i + "','reward':{}}"));
    decide(tenant, "{'id':'r','remove':{}}");

    assertThat(tenant.save().length).isLessThan(32 * Long.BYTES + 64);
    assertThat(tenant.apply(event("{'id':'e1969','reward':{}}"))).isEqualTo(new Result.Duplicate());
    assertThat(tenant.isEmpty()).isTrue();
    assertThat(tenant.isBlank()).isFalse();
    assertThat(decide(tenant, "{'id':'e1968','reward':{}}").getSequence()).isEqualTo(1);
  }

  @Test
  void anIdIsKnownForAsManyFurtherIdsAsAnEventAsksAndThenLetGo() {
    Tenant tenant = tenant("{'size':1,'items':['a']}");
    decide(tenant, "{'id':'before','reward':{}}");
    decide(tenant, "{'@remember':5000,'id':'asks','remove':{}}");
    tenant = Tenant.restore(tenant.save(), TenantSettings.standard());
    int further = 0;
    while (tenant.apply(event("{'id':'asks','remove':{}}")) instanceof Result.Duplicate) {
      decide(tenant, "{'id':'e" + further++ + "','reward':{}}");
      if (further == 4_999) {
        assertThat(tenant.apply(event("{'id':'before','reward':{}}")))
            .isEqualTo(new Result.Duplicate());
      }
    }

    assertThat(further).isBetween(5_001, 5_010);
  }

  @Test
  void aStreamOfTenantsKeepsARemovedOnesIds() {
    Tenants tenants = new Tenants(TenantSettings.standard());
    Event reward = event("{'tenant':'t','id':'e','reward':{}}");
    tenants.apply(reward);
    tenants.apply(event("{'tenant':'t','remove':{}}"));

    assertThat(tenants.apply(reward)).isEqualTo(new Result.Duplicate());
  }
}
