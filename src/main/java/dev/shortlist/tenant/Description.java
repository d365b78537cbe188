package dev.shortlist.tenant;

import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Group;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.Counters;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.machine.TenantState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What a tenant's state holds.
 *
 * @param configure its configuration, less {@code start}
 * @param batched the rewards that the current round has had so far
 * @param items the set in use
 * @param fractional each item with y &gt; 0, and its y
 * @param knownItems the size of the catalogue
 * @param attributes for each item that has any, its labels by name
 * @param costs for each item that has one
 */
public record Description(
    String tenant,
    Configure configure,
    long sequence,
    long round,
    int batched,
    double totalEarned,
    List<String> items,
    Map<String, Double> fractional,
    List<String> excluded,
    int knownItems,
    Map<String, Map<String, List<String>>> attributes,
    Map<String, Double> costs) {

  /** Describes a tenant whose items have no attributes and no costs. */
  public Description(
      String tenant,
      Configure configure,
      long sequence,
      long round,
      int batched,
      double totalEarned,
      List<String> items,
      Map<String, Double> fractional,
      List<String> excluded,
      int knownItems) {
    this(
        tenant,
        configure,
        sequence,
        round,
        batched,
        totalEarned,
        items,
        fractional,
        excluded,
        knownItems,
        Map.of(),
        Map.of());
  }

  static Description of(TenantState state) {
    Selection selection = state.selection();
    Catalogue catalogue = selection.catalogue;
    Counters counters = state.counters;
    selection.learner.refill();
    selection.choose(counters.round());
    return new Description(
        state.name,
        withLists(selection.configuration.fields(), catalogue),
        counters.sequence(),
        counters.round(),
        counters.batched(),
        counters.totalEarned(),
        state.order.isEmpty() ? state.current.ids() : state.order,
        catalogue.byId(selection.learner.point()),
        Stream.concat(catalogue.excludedItems(), catalogue.absentExclusions().stream()).toList(),
        catalogue.ids().liveSize(),
        catalogue.attributes().byId(catalogue.ids()),
        catalogue.costs().byId(catalogue.ids()));
  }

  /** Puts back the lists that a stored configuration leaves to its catalogue. */
  private static Configure withLists(Configure configure, Catalogue catalogue) {
    Ids ids = catalogue.ids();
    if (configure.getItems() != null) {
      configure.setItems(ids.live().mapToObj(ids::name).toList());
    }
    List<Group> groups = Objects.requireNonNullElse(configure.getGroups(), List.of());
    groups.forEach(group -> group.setItems(group.getItems() == null ? null : new ArrayList<>()));
    for (int item : ids.live().toArray()) {
      int group = catalogue.matroid().groupOf(item);
      if (group < groups.size() && groups.get(group).getItems() != null) {
        groups.get(group).getItems().add(ids.name(item));
      }
    }
    return configure;
  }
}
