package dev.shortlist.tenant.internal.storage;

import dev.shortlist.learner.internal.Chooser;
import dev.shortlist.state.StateReader;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.machine.CurrentSet;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.machine.TenantState;
import dev.shortlist.tenant.internal.reading.Configuration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tenant that is being read, one {@link Section} after another. */
final class Draft {
  final TenantState state;
  private final int maxDecisionBytes;
  private final List<byte[]> idPages;
  private byte[] idLengths = {};
  private int[] groups = {};
  private @Nullable Configuration configuration;
  private @Nullable Catalogue catalogue;

  Draft(String name, List<byte[]> idsApart, int maxDecisionBytes) {
    state = new TenantState(name);
    idPages = new ArrayList<>(idsApart);
    this.maxDecisionBytes = maxDecisionBytes;
  }

  void readConfiguration(StateReader in) {
    configuration = Configuration.read(in);
  }

  Configuration configuration() {
    return Objects.requireNonNull(configuration);
  }

  void readItems(StateReader in) {
    idLengths = in.readBytes();
    groups = in.readInts();
  }

  void readIds(StateReader in) {
    while (in.hasMore()) {
      idPages.add(in.readBytes());
    }
  }

  void readExclusions(StateReader in) {
    for (int item : in.readInts()) {
      catalogue().matroid().setAvailable(item, false);
    }
    while (in.hasMore()) {
      catalogue().exclude(in.readString());
    }
  }

  /** Returns the catalogue, once its configuration and its ids have been read. */
  Catalogue catalogue() {
    if (catalogue == null) {
      catalogue =
          configuration().newCatalogue(new Ids(idPages, idLengths), groups, maxDecisionBytes);
    }
    return catalogue;
  }

  /** Sets the configuration to work on the catalogue, and returns its new learner. */
  Chooser select() {
    state.selection = new Selection(state.name, configuration(), catalogue(), 1);
    return state.selection.learner;
  }

  void use(int[] set) {
    state.current = new CurrentSet(set, catalogue().ids());
  }

  void readOrder(StateReader in) {
    state.order = Arrays.stream(in.readInts()).mapToObj(catalogue().ids()::name).toList();
  }
}
