package dev.shortlist.learner.internal.clicks;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/** One fading sum over another. */
final class Ratio {
  private double above;
  private double below;

  void add(double numerator, double denominator) {
    above += numerator;
    below += denominator;
  }

  void fade(double kept) {
    above *= kept;
    below *= kept;
  }

  /** Returns the ratio, or a default while there is nothing to divide by. */
  double or(double otherwise) {
    return below > 0 ? above / below : otherwise;
  }

  /** Returns the ratio with an amount added to both sums, which pulls it towards 1. */
  double towardsOne(double amount) {
    return (above + amount) / (below + amount);
  }

  void write(StateWriter out) {
    out.writeDouble(above);
    out.writeDouble(below);
  }

  void read(StateReader in) {
    above = in.readDouble();
    below = in.readDouble();
  }

  double denominator() {
    return below;
  }

  double numerator() {
    return above;
  }

  void copy(Ratio other) {
    above = other.above;
    below = other.below;
  }

  void divide(double numerator, double denominator) {
    above /= numerator;
    below /= denominator;
  }
}
