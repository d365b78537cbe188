package dev.shortlist.benchmarks.quality;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** What can happen to a {@link Storefront}, and how well it does then. */
@SuppressWarnings("ImmutableEnumChecker") // The stories hold no state.
enum BadDay {
  NOTHING("nothing unusual", shop -> recovery(shop, () -> {})),
  FREAK("one click worth 1e4", shop -> recovery(shop, () -> shop.freak = 1e4)),
  HUGE_FREAK("one click worth 1e6", shop -> recovery(shop, () -> shop.freak = 1e6)),
  SMALLER_UNIT("all values times 1e-6", shop -> recovery(shop, () -> shop.clickValue = 1e-6)),
  LARGER_UNIT("all values times 1e6", shop -> recovery(shop, () -> shop.clickValue = 1e6)),
  ROBOT("a robot, 2,000 visits in a row", shop -> recovery(shop, () -> robots(shop, 1, 2_000))),
  ROBOT_AMONG_PEOPLE(
      "a robot, half of 4,000 visits", shop -> recovery(shop, () -> robots(shop, 0.5, 4_000))),
  BEST_START(
      "the best start, 2,000 visits",
      shop -> {
        shop.startFrom(0);
        return shop.serve(2_000);
      }),
  POOR_START(
      "a poor start",
      shop -> {
        shop.startFrom(70);
        return later(shop);
      }),
  NO_START("no start", BadDay::later),
  NEW_ITEMS(
      "20 new: most places, 500 visits",
      shop -> {
        shop.serve(15_000);
        shop.addNewItems();
        shop.serve(500);
        return shop.mostNew;
      }),
  LATE_CLICKS(
      "clicks 1,000 late, 30,000 visits",
      shop -> {
        shop.clickDelay = 1_000;
        return shop.serve(30_000);
      }),
  PURCHASES(
      "revenue, 60,000 visits",
      shop -> {
        shop.clickValue = 0;
        shop.purchaseDelay = 5_000;
        return shop.serve(60_000);
      });

  /** The shelf that {@code auto} was designed on. */
  static final Storefront.Layout ORDERED =
      new Storefront.Layout(80, 5, 3, 30, List.of(1.0, 0.7, 0.5, 0.4, 0.3));

  /** One that was held back. */
  static final Storefront.Layout WIDE = new Storefront.Layout(150, 8, 2, 40, List.of());

  final String label;
  private final ToDoubleFunction<Storefront> story;

  BadDay(String label, ToDoubleFunction<Storefront> story) {
    this.label = label;
    this.story = story;
  }

  Sample measure(Storefront.Layout layout) {
    return Sample.overSeeds(seed -> new double[] {measure(layout, seed)}).get(0);
  }

  double measure(Storefront.Layout layout, int seed) {
    return story.applyAsDouble(new Storefront(layout, seed));
  }

  private static double recovery(Storefront shop, Runnable mishap) {
    shop.serve(15_000);
    mishap.run();
    return later(shop);
  }

  /** Returns the share from 3,000 to 8,000 visits from now. */
  private static double later(Storefront shop) {
    shop.serve(3_000);
    return shop.serve(5_000);
  }

  private static void robots(Storefront shop, double share, int visits) {
    shop.robots = share;
    shop.serve(visits);
    shop.robots = 0;
  }
}
