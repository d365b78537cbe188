package dev.shortlist.learner.internal.auto;

import dev.shortlist.matroid.Matroid;
import dev.shortlist.matroid.Point;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;

/**
 * Keeps the α-regret guarantee, whatever else is played. The package's note has the proof.
 *
 * <p>The proof needs it to play only while the deficit is above twice the slack S. It also plays in
 * two other cases, which cannot raise the deficit either:
 *
 * <ul>
 *   <li>From a deficit of S on, unless the favourite has lately been clearly better. The room up to
 *       2S lets the favourite take over again after a shift, which the guard is slow to follow.
 *   <li>While it clearly earns much more than the favourite, as on rewards that trap every
 *       follower.
 * </ul>
 */
final class Guard {
  // In standard deviations. With fewer, chance alone would make the two take turns.
  private static final double CLEARLY = 2.5;
  // To play for earning more, the guard must be ahead with this share of its earnings. A higher one
  // would let it in for small gains, and each switch replaces much of the set.
  private static final double DISCOUNT = 0.8;

  // In a huge catalogue where no item stands out, the guard's y expects a tiny amount in every
  // round,
  // and the favourite earns nothing for long stretches. That looks like a sure lead, so a lead must
  // also exceed this share of each round's largest gain.
  private static final double TRIFLE = 0.002;

  private final Matroid matroid;
  private final LazyFtrl ftrl;
  private final Lead favourite = new Lead();
  private final Lead own = new Lead();
  private int width = 1;
  private double alpha = 1;
  private double deficit;
  // Grows with the items that events name. Once it reaches the cost of a projection, one is made.
  private long credit;
  private boolean intervenes;
  // Items from this number on joined in the current round, too late for any point.
  private int newcomers;

  Guard(Matroid matroid) {
    this.matroid = matroid;
    ftrl = new LazyFtrl(matroid);
    newcomers = matroid.items();
  }

  /** Returns whether the guard's point must be played in this round. */
  boolean intervenes() {
    return intervenes;
  }

  /** Returns the point, which is exact while the guard intervenes. */
  Point point() {
    return ftrl.point();
  }

  /** Returns a few items that have been worth the most in all: enough to fill up any set. */
  int[] reserve() {
    return ftrl.candidates();
  }

  /** Adds a reward, with a lower bound on what the favourite earns from it in expectation. */
  void learn(Reward reward, double favouriteFloor) {
    int[] items = reward.items();
    if (reward.width() > width) {
      width = reward.width();
      alpha = Reward.alpha(width);
    }
    double[] y = ftrl.ahead(items);
    for (int i = 0; i < y.length; i++) {
      y[i] = items[i] < newcomers ? y[i] : 0;
    }
    double owed = alpha * ftrl.gradient().addSupergradient(reward, y);
    deficit += owed - (intervenes ? reward.floor(point().at(items)) : favouriteFloor);
    favourite.add(favouriteFloor - owed);
    // Without overlap α is 1, so any lead of the guard already shows in the deficit.
    if (width > 1) {
      own.add(DISCOUNT * reward.floor(y) - favouriteFloor);
    }
  }

  /** Decides who plays next. Unless the guard does, it projects only now and then, to save work. */
  void endRound(double kept) {
    credit += 2 + ftrl.gradient().size() / 2;
    own.add(width > 1 ? -TRIFLE * Math.sqrt(ftrl.gradient().squaredMaxNorm()) : 0);
    ftrl.endRound();
    favourite.endRound(kept);
    own.endRound(kept);
    newcomers = matroid.items();
    double slack = Math.sqrt(matroid.rank()) * Math.sqrt(ftrl.squares());
    // It leaves at a lower deficit than it enters at, since each switch replaces much of the set.
    intervenes =
        deficit > 2 * slack
            || own.leadsBy(intervenes ? 0 : CLEARLY)
            || (deficit > (intervenes ? slack / 2 : slack) && !favourite.leadsBy(CLEARLY));
    if (intervenes || credit >= ftrl.planCost() || ftrl.isRateStale()) {
      ftrl.plan();
      credit = 0;
    }
  }

  boolean hasNewcomers() {
    return newcomers < matroid.items();
  }

  void grow() {
    ftrl.grow();
  }

  /** Follows a change of the rank, or of these items' availability. */
  void matroidChanged(int... items) {
    ftrl.availabilityChanged(items);
    if (intervenes) {
      ftrl.plan();
    }
  }

  void start(int[] set) {
    ftrl.start(set);
  }

  void inherit(Guard former, int[] formerNumbers) {
    ftrl.inherit(former.ftrl, formerNumbers);
    favourite.copy(former.favourite);
    own.copy(former.own);
    width = former.width;
    alpha = former.alpha;
    deficit = former.deficit;
    intervenes = former.intervenes;
  }

  void write(StateWriter out) {
    ftrl.write(out);
    favourite.write(out);
    out.writeInt(width);
    out.writeDouble(deficit);
    out.writeLong(credit);
    out.writeBoolean(intervenes);
    out.writeInt(newcomers);
    own.write(out);
  }

  void read(StateReader in) {
    readLearner(in);
    resume(in.readInt(), in.readDouble(), in.readLong());
    intervenes = in.readBoolean();
    newcomers = in.readInt();
    own.read(in);
  }

  /** Reads the part that all versions of the state share. */
  void readLearner(StateReader in) {
    ftrl.read(in);
    favourite.read(in);
  }

  void resume(int width, double deficit, long credit) {
    this.width = width;
    this.alpha = Reward.alpha(width);
    this.deficit = deficit;
    this.credit = credit;
  }

  long heapBytes() {
    return 100 + ftrl.heapBytes();
  }
}
