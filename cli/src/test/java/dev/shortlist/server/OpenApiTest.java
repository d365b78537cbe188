package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Rank;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  @Test
  void hasEachRouteWithItsRightAndNoOther() {
    List<String> described = new ArrayList<>();
    for (var path : Client.OPEN_API.get("paths").properties()) {
      for (var method : path.getValue().properties()) {
        JsonNode security = method.getValue().path("security");
        boolean reads = security.findValue("readToken") != null;
        boolean writes = security.findValue("writeToken") != null;
        String right = reads ? (writes ? "EITHER" : "READ") : (writes ? "WRITE" : "NONE");
        described.add(method.getKey().toUpperCase(Locale.ROOT) + path.getKey() + right);
      }
    }
    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Route.values())
                .map(route -> route.method + route.path + route.right)
                .toList());
  }

  @Test
  void hasTheFieldsOfTheAvroSchemas() {
    for (Schema schema : List.of(Event.getClassSchema(), Decision.getClassSchema())) {
      assertThat(
              Client.fields(
                  Client.OPEN_API.at("/components/schemas/" + schema.getName() + "/properties")))
          .containsExactlyInAnyOrderElementsOf(
              schema.getFields().stream().map(Schema.Field::name).toList());
    }
    assertThat(Client.fields(Client.OPEN_API.at("/components/schemas/RankRequest/properties")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of("id", "context"),
                    Rank.getClassSchema().getFields().stream().map(Schema.Field::name))
                .toList());
  }
}
