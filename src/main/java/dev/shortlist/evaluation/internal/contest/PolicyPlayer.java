package dev.shortlist.evaluation.internal.contest;

import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.History;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.catalogue.Prices;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Step;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Policy} under a tenant's rules: its catalogue, constraint, costs and exclusions.
 */
final class PolicyPlayer implements Player {
  private final History history;
  private final TenantSettings settings;
  private final Function<PolicySet, Policy> policies;
  private final PolicySet held = new PolicySet();
  private Policy policy;
  private @Nullable Catalogue catalogue;
  private int rewards;

  PolicyPlayer(History history, TenantSettings settings, Function<PolicySet, Policy> policies) {
    this.history = history;
    this.settings = settings;
    this.policies = policies;
    policy = policies.apply(held);
  }

  @Override
  public Move play(Event event) throws RefusedException {
    Step step = EventReader.read(event);
    if (step instanceof Step.Configure configure) {
      configure(configure);
    } else if (step instanceof Step.OnItems onItems) {
      Catalogue current = catalogue();
      int[] items = current.admit(onItems.field(), onItems.items());
      if (step instanceof Step.Reward given) {
        Reward reward = given.terms().build(items);
        double earned = earned(reward);
        price(given.prices(), items);
        int round = history.roundOf(rewards++);
        policy.learn(reward, rewards == history.rewards() || history.roundOf(rewards) > round);
        return held.move(earned);
      } else if (step instanceof Step.Availability given) {
        policy.availabilityChanged(current.setAvailability(given.items(), items, given.excluded()));
      }
    } else if (step instanceof Step.Editing given) {
      int[] changed = given.edit().applyToItems(catalogue());
      price(given.prices(), catalogue().afterEdit(given.prices()));
      policy.availabilityChanged(changed);
    } else {
      catalogue = null;
      held.restart(new Ids());
      policy = policies.apply(held);
    }
    return held.move(0);
  }

  private Catalogue catalogue() throws RefusedException {
    return catalogue == null ? configure(EventReader.read(settings.defaultConfigure())) : catalogue;
  }

  private Catalogue configure(Step.Configure step) throws RefusedException {
    Catalogue next = step.catalogue(catalogue, settings.maxDecisionBytes());
    held.restart(next.ids());
    policy.configure(
        next,
        catalogue == null ? new int[0] : next.ids().find(catalogue.ids()),
        next.ids().find(step.start()));
    catalogue = next;
    return next;
  }

  private void price(Prices prices, int[] items) throws RefusedException {
    int[] changed = catalogue().price(prices, items);
    if (changed.length > 0 && catalogue().knapsack() != null) {
      policy.costsChanged(changed);
    }
  }

  private double earned(Reward reward) {
    return reward.value(
        Arrays.stream(reward.items()).mapToDouble(i -> held.contains(i) ? 1 : 0).toArray());
  }
}
