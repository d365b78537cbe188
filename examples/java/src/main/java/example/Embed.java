package example;

import dev.shortlist.schema.Click;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Rank;
import dev.shortlist.schema.Ranking;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.List;
import java.util.Map;

/** Configures, ranks and clicks inside your own program, with no Kafka and no Flink. */
public final class Embed {
  private Embed() {}

  public static void main(String[] args) {
    Tenant tenant = new Tenant("shop", TenantSettings.standard());
    Configure two = Configure.newBuilder().setSize(2).setItems(List.of("a", "b", "c")).build();
    apply(tenant, Event.newBuilder().setConfigure(two));

    Event.Builder visit =
        Event.newBuilder()
            .setId("visit-1")
            .setContext(Map.of("country", List.of("DE")))
            .setRank(Rank.newBuilder().build());
    Ranking shelf = apply(tenant, visit).decision().getRanking();
    System.out.println(shelf);

    Click top =
        Click.newBuilder().setImpression("visit-1").setItem(shelf.getItems().get(0)).build();
    System.out.println(
        "The click earns " + apply(tenant, Event.newBuilder().setClick(top)).earned());
    System.out.println("Tenant.restore takes it up again from " + tenant.save().length + " bytes");
  }

  private static Result.Accepted apply(Tenant tenant, Event.Builder event) {
    Result result = tenant.apply(event.build());
    if (result instanceof Result.Accepted accepted) {
      return accepted;
    }
    throw new IllegalStateException(result.toString());
  }
}
