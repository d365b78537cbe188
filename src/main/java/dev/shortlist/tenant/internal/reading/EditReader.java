package dev.shortlist.tenant.internal.reading;

import dev.shortlist.codec.Text;
import dev.shortlist.schema.CatalogueEdit;
import dev.shortlist.tenant.internal.catalogue.Attributes;
import dev.shortlist.tenant.internal.catalogue.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Checks a {@code catalogue}. */
final class EditReader {
  private static final int MAX_LABELS = 64;

  private EditReader() {}

  static Step read(CatalogueEdit edit) {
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
          attributes.add(Attributes.encode(labels("attributes", entry.getAttributes())));
        });
    return new Step.Editing(new Edit(drop.table(), put.table(), groups, attributes));
  }

  private static SortedMap<String, SortedSet<String>> labels(
      String field, @Nullable Map<String, List<String>> given) {
    SortedMap<String, SortedSet<String>> labels = new TreeMap<>();
    if (given != null) {
      given.keySet().forEach(name -> labels.put(Checks.required(field, name), new TreeSet<>()));
      labels.forEach(
          (name, own) -> {
            Checks.id(field, name);
            Checks.each(
                Checks.entry(field, name),
                given.get(name),
                label -> {
                  Checks.id("", label);
                  own.add(label);
                });
          });
    }
    int count = labels.values().stream().mapToInt(Set::size).sum();
    if (count > MAX_LABELS) {
      throw Checks.refuse(field, "has " + count + " labels; give at most " + MAX_LABELS);
    }
    return labels;
  }
}
