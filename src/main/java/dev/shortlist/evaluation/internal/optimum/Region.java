package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;

/** The points y among which the optimum is sought. */
interface Region {
  /**
   * A point at which a linear function is highest, or nearly so.
   *
   * @param bound what no point of the region passes
   */
  record Peak(Point point, double bound) {}

  int items();

  /** Returns a point of the region that is nearest to z, or nearly so. */
  double[] project(double[] z);

  /** Takes slopes that are not negative. */
  Peak peak(double[] slopes);

  /** Returns a matroid's base polytope. */
  static Region of(Matroid matroid) {
    return new Region() {
      @Override
      public int items() {
        return matroid.items();
      }

      @Override
      public double[] project(double[] z) {
        return matroid.project(z);
      }

      @Override
      public Peak peak(double[] slopes) {
        int[] base = matroid.heaviestBase(slopes);
        double bound = 0;
        for (int item : base) {
          bound += slopes[item];
        }
        return new Peak(Point.vertex(base), bound);
      }
    };
  }
}
