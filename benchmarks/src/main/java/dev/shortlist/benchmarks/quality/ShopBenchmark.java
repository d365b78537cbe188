package dev.shortlist.benchmarks.quality;

import dev.shortlist.benchmarks.Sheet;

/**
 * Prints the figures for a shop's bad days in docs/results.md.
 *
 * <p>A mishap comes after 15,000 visits. The shelf of 8 was held back from the design, but for one
 * look that lowered the number of trials beside a {@code start}.
 */
public final class ShopBenchmark {
  private ShopBenchmark() {}

  /** Takes no arguments. */
  public static void main(String[] args) {
    Sheet.heading(
        "shop: the share of the best shelf's worth, 3,000 to 8,000 visits on unless a row says otherwise; ten seeds");
    Sheet.row("", "%-30s %s", "5 of 80, in order", "8 of 150 (held back)");
    for (BadDay day : BadDay.values()) {
      Sheet.row(
          day.label,
          "%-30s %s",
          day.measure(BadDay.ORDERED).withRange(),
          day.measure(BadDay.WIDE).withRange());
    }
  }
}
