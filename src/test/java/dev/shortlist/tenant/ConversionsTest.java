package dev.shortlist.tenant;

import static dev.shortlist.testing.Json.accept;
import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.event;
import static dev.shortlist.testing.Json.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The model test holds the join to the manual. These are the cases that its short runs miss. */
class ConversionsTest {
  @Test
  void aPurchaseSentAsASecondClickIsCountedAndEarnsNothing() {
    Tenant tenant = clicked();
    Result.Accepted second =
        accept(tenant, event("{'click':{'impression':'v','item':'a','value':80}}"));

    assertThat(second.losses()).isEqualTo(Map.of(Loss.REPEATED_CLICK, 1));
    assertThat(second.decision().getTotalEarned()).isEqualTo(1);
  }

  @Test
  void aPurchaseCountsOnceThoughItAndItsRetryComeThousandsOfVisitsLate() {
    Tenant tenant = clicked();
    visit(tenant, 0, 5_000);
    assertThat(decide(tenant, order("first")).getTotalEarned()).isEqualTo(81);
    visit(tenant, 5_000, 7_000);
    tenant = Tenant.restore(tenant.save(), TenantSettings.standard());

    assertThat(tenant.apply(event(order("first")))).isEqualTo(new Result.Duplicate());
    assertThat(decide(tenant, order("second")).getTotalEarned()).isEqualTo(161);
    assertThat(accept(tenant, event("{'click':{'impression':'v','item':'b'}}")).losses())
        .isEqualTo(Map.of(Loss.LATE_CLICK, 1));
  }

  @Test
  void whatStillWaitsIsToldByItsKind() {
    Tenant tenant = tenant("{}");
    decide(tenant, order("early"));
    decide(tenant, "{'click':{'impression':'v','item':'a'}}");
    assertThat(tenant.waiting())
        .isEqualTo(Map.of(Loss.UNMATCHED_CLICK, 1, Loss.UNMATCHED_CONVERSION, 1));

    assertThat(decide(tenant, "{'id':'v','impression':{'items':['a']}}").getEarned()).isEqualTo(81);
    assertThat(tenant.waiting()).isEmpty();
  }

  private static Tenant clicked() {
    Tenant tenant = tenant("{'size':2,'items':['a','b','c']}");
    decide(tenant, "{'id':'v','impression':{'items':['a','b']}}");
    decide(tenant, "{'click':{'impression':'v','item':'a'}}");
    return tenant;
  }

  private static String order(String id) {
    return "{'id':'" + id + "','conversion':{'impression':'v','item':'a','value':80}}";
  }

  private static void visit(Tenant tenant, int from, int to) {
    IntStream.range(from, to)
        .forEach(i -> decide(tenant, "{'id':" + i + ",'impression':{'items':['c']}}"));
  }
}
