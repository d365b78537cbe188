package dev.shortlist.learner.internal.auto;

import dev.shortlist.learner.internal.Gradient;
import dev.shortlist.learner.internal.Scores;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Follow-the-regularized-leader at a cost free of the catalogue: y is the projection of η G, with G
 * the summed gradients and η = √(rank / Σ ‖g‖²).
 *
 * <p>Where the matroid allows it, only the few items with the highest sums are projected.
 */
final class LazyFtrl {

  private final Matroid matroid;

  private final Scores sums;
  private final Gradient gradient = new Gradient();
  private double squares;
  private Point point = Point.ZERO;
  // The rate and the groups' thresholds behind the point.
  private double plannedEta;
  private double[] thresholds;

  LazyFtrl(Matroid matroid) {
    this.matroid = matroid;
    sums = new Scores(matroid);
    thresholds = new double[matroid.groups()];
    plan();
  }

  /** Returns y as of the last {@link #plan}. */
  Point point() {
    return point;
  }

  /** Returns the gradient of the current round, for the owner to add to. */
  Gradient gradient() {
    return gradient;
  }

  /** Returns Σ ‖g‖². */
  double squares() {
    return squares;
  }

  /** Adds the round's gradient. The point stays. */
  void endRound() {
    double squaredNorm = gradient.squaredNorm();
    if (squaredNorm > 0) {
      if (squares == 0) {
        // A start set got its lead before any reward had shown their scale.
        sums.scale(Math.sqrt(squaredNorm));
      }

      sums.add(gradient);
      squares += squaredNorm;
    }
    gradient.clear();
  }

  /** Moves the point to where the sums now put it. */
  void plan() {
    plannedEta = eta();
    point = sums.leaders().project(sums.raw(), sums.unit(), plannedEta, thresholds);
  }

  /**
   * Returns about how many items a {@link #plan} looks at; 0 where {@link #ahead} cannot stand in.
   */
  int planCost() {
    return sums.leaders().cost();
  }

  /**
   * Returns y of these items by today's sums and the last plan's thresholds. Sums only rise, and so
   * do the thresholds that they call for, so this is at least the y of an exact plan at that rate.
   */
  double[] ahead(int[] items) {
    return sums.leaders().estimate(items, sums.raw(), plannedEta / sums.unit(), thresholds, point);
  }

  /** Returns whether the rate has drifted far from the last plan's. */
  boolean isRateStale() {
    double eta = eta();
    return eta < 0.9 * plannedEta || eta > 1.1 * plannedEta;
  }

  /** Returns G. */
  double[] sums() {
    return sums.toArray();
  }

  /** Returns a few of the best items: enough to fill up any set. */
  int[] candidates() {
    return sums.leaders().candidates(sums.raw());
  }

  int[] watched() {
    return sums.leaders().watched();
  }

  void grow() {
    sums.grow();
  }

  /** Notes the change. Until the next plan the point may lie outside the polytope. */
  void availabilityChanged(int[] items) {
    sums.availabilityChanged(items);
  }

  /** Puts a set so far ahead that y holds all of it. */
  void start(int[] set) {
    sums.promote(set, 2 / eta());
    plan();
  }

  /** Takes over another ftrl's sums, under new numbers. */
  void inherit(LazyFtrl former, int[] formerNumbers) {

    sums.inherit(former.sums, formerNumbers);
    gradient.inherit(former.gradient, formerNumbers);
    squares = former.squares;
    plan();
  }

  void write(StateWriter out) {
    sums.write(out);
    gradient.write(out);
    out.writeDouble(squares);
    point.write(out);
    out.writeDouble(plannedEta);
    out.writeDoubles(thresholds, thresholds.length);
  }

  void read(StateReader in) {
    sums.read(in);
    gradient.read(in);
    squares = in.readDouble();
    point = Point.read(in);
    plannedEta = in.readDouble();
    thresholds = in.readDoubles();
  }

  long heapBytes() {
    return 80
        + sums.heapBytes()
        + gradient.heapBytes()
        + point.heapBytes()
        + 8L * thresholds.length;
  }

  private double eta() {
    return squares == 0 ? 1 : Math.sqrt(Math.max(1, matroid.rank())) / Math.sqrt(squares);
  }
}
