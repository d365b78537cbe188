package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.Text;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.tenant.internal.catalogue.Attributes;
import dev.shortlist.tenant.internal.catalogue.Edit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a {@code catalogue}. */
final class EditReader {

  private EditReader() {}

  static Edit read(CatalogueEdit edit) {
    EventItems drop = new EventItems();
    Checks.each("drop", edit.getDrop(), id -> drop.entry("", id));
    EventItems put = new EventItems();
    List<@Nullable String> groups = new ArrayList<>();
    List<byte[]> attributes = new ArrayList<>();
    Checks.each(
        "put",
        edit.getPut(),
        entry -> {
          if (put.entry("item", entry.getItem()) < groups.size()) {
            throw Checks.refuse(
                "item", "repeats " + Text.quote(entry.getItem()) + "; put each item once");
          }
          groups.add(entry.getGroup());
          attributes.add(
              Attributes.encode(LabelReader.labels("attributes", entry.getAttributes())));
        });
    return new Edit(drop.table(), put.table(), groups, attributes);
  }
}
