package dev.shortlist.cli.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A range of values with round ticks, which are decimals so that their labels are exact. */
record Axis(double low, double high, List<BigDecimal> ticks) {
  private static final int STEPS = 5;

  /** Spans the values and no more; whole numbers get whole ticks. */
  static Axis tight(double low, double high, boolean whole) {
    if (isFlat(low, high)) {
      double margin = Math.max(1, Math.abs(low));
      return new Axis(low - margin, low + margin, List.of(BigDecimal.valueOf(low)));
    }
    BigDecimal step = whole ? step(low, high).max(BigDecimal.ONE) : step(low, high);
    return new Axis(low, high, ticks(low, high, step, RoundingMode.CEILING));
  }

  /** Spans the values, widened to a tick at each end. */
  static Axis rounded(double low, double high) {
    if (isFlat(low, high)) {
      return isFlat(0, Math.abs(low))
          ? rounded(0, 1)
          : rounded(Math.min(0, low), Math.max(0, high));
    }
    List<BigDecimal> ticks = ticks(low, high, step(low, high), RoundingMode.FLOOR);
    return new Axis(
        Math.max(-Double.MAX_VALUE, ticks.get(0).doubleValue()),
        Math.min(Double.MAX_VALUE, ticks.get(ticks.size() - 1).doubleValue()),
        ticks);
  }

  /** Where a value lies, from 0 at the low end to 1 at the high end. */
  double share(double value) {
    return (value / 2 - low / 2) / (high / 2 - low / 2);
  }

  private static boolean isFlat(double low, double high) {
    return high - low <= Math.max(Double.MIN_NORMAL, 1e-9 * Math.abs(high));
  }

  private static BigDecimal step(double low, double high) {
    double least = high / STEPS - low / STEPS;
    int power = (int) Math.floor(Math.log10(least));
    double leading = least / Math.pow(10, power);
    int digit = leading <= 1.2 ? 1 : leading <= 2.4 ? 2 : leading <= 6 ? 5 : 10;
    return BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
  }

  private static List<BigDecimal> ticks(
      double low, double high, BigDecimal step, RoundingMode atLowEnd) {
    RoundingMode atHighEnd =
        atLowEnd == RoundingMode.FLOOR ? RoundingMode.CEILING : RoundingMode.FLOOR;
    long first = BigDecimal.valueOf(low).divide(step, 0, atLowEnd).longValueExact();
    long last = BigDecimal.valueOf(high).divide(step, 0, atHighEnd).longValueExact();
    List<BigDecimal> ticks = new ArrayList<>();
    for (long i = first; i <= last; i++) {
      ticks.add(step.multiply(BigDecimal.valueOf(i)));
    }
    return ticks;
  }

  /** The tick labels of a horizontal axis. */
  String labelsBelow() {
    StringBuilder out = new StringBuilder("<div class=\"x\">");
    for (BigDecimal tick : ticks) {
      out.append("<span style=\"left:" + Wording.position(share(tick.doubleValue())) + "%\">")
          .append(Wording.number(tick))
          .append("</span>");
    }
    return out.append("</div>").toString();
  }
}
