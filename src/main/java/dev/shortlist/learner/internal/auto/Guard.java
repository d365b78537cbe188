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
  // round, and the favourite earns nothing for long stretches. That looks like a sure lead, so a
  // lead must also exceed this share of each reward's largest gain.
  private static final double TRIFLE = 0.002;

  private final Matroid matroid;
  private final int lag;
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

  // Under a lag: the plan that the visitors see, whether it is played, and the newest plan's age.
  private Point arrived;
  private boolean arrivedIntervenes;
  private long sincePlan;

  Guard(Matroid matroid, int lag) {
    this.matroid = matroid;
    this.lag = lag;
    ftrl = new LazyFtrl(matroid);
    newcomers = matroid.items();
    arrived = ftrl.point();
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

  /** Returns items with high sums, and changes nothing. */
  int[] watched() {
    return ftrl.watched();
  }

  /** Adds a reward, with a lower bound on what the favourite earns from it in expectation. */
  void learn(Reward reward, double favouriteFloor) {
    int[] items = reward.items();
    if (reward.width() > width) {
      width = reward.width();
      alpha = Reward.alpha(width);
    }
    double[] y = lag > 0 ? arrived.at(items) : ftrl.ahead(items);
    for (int i = 0; i < y.length; i++) {
      y[i] = items[i] < newcomers ? y[i] : 0;
    }
    double[] gains = new double[y.length];
    double owed = alpha * reward.relaxation(y, gains);
    ftrl.gradient().add(items, gains);
    boolean isPlayed = lag > 0 ? arrivedIntervenes : intervenes;
    deficit += owed - (isPlayed ? reward.floor(lag > 0 ? y : point().at(items)) : favouriteFloor);
    int gained = 0;
    double largest = 0;
    for (int i = 0; i < gains.length; i++) {
      if (gains[i] > 0 && items[i] != Reward.UNKNOWN) {
        gained++;
        largest = Math.max(largest, gains[i]);
      }
    }
    credit += 2 + gained / 2;
    favourite.add(favouriteFloor - owed);
    // Without overlap α is 1, so any lead of the guard already shows in the deficit.
    if (width > 1) {
      own.add(DISCOUNT * reward.floor(y) - favouriteFloor - TRIFLE * largest);
    }
  }

  /** Decides who plays next. Unless the guard does, it projects only now and then, to save work. */
  void endRound(double kept) {
    favourite.endRound(kept);
    own.endRound(kept);
    newcomers = matroid.items();
    if (lag > 0 && ++sincePlan == lag) {
      arrived = point();
      arrivedIntervenes = intervenes;
    }
    // Under a lag, all rounds from one plan to the next are one step, so only one plan is ever on
    // its way.
    if (lag > 0 && (sincePlan < lag || (!intervenes && credit < ftrl.planCost()))) {
      return;
    }
    sincePlan = 0;
    ftrl.endRound();
    double slack = Math.sqrt(matroid.rank()) * Math.sqrt(ftrl.squares());
    // It leaves at a lower deficit than it enters at, since each switch replaces much of the set.
    intervenes =
        deficit > 2 * slack
            || own.leadsBy(intervenes ? 0 : CLEARLY)
            || (deficit > (intervenes ? slack / 2 : slack) && !favourite.leadsBy(CLEARLY));
    if (lag > 0 || intervenes || credit >= ftrl.planCost() || ftrl.isRateStale()) {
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
    arrived = point();
  }

  void inherit(Guard former, int[] formerNumbers) {
    ftrl.inherit(former.ftrl, formerNumbers);
    favourite.copy(former.favourite);
    own.copy(former.own);
    width = former.width;
    alpha = former.alpha;
    deficit = former.deficit;
    intervenes = former.intervenes;
    arrived = point();
    arrivedIntervenes = intervenes;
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
    if (lag > 0) {
      arrived.write(out);
      out.writeBoolean(arrivedIntervenes);
      out.writeLong(sincePlan);
    }
  }

  void read(StateReader in) {
    readLearner(in);
    resume(in.readInt(), in.readDouble(), in.readLong());
    intervenes = in.readBoolean();
    newcomers = in.readInt();
    own.read(in);
    if (lag > 0) {
      arrived = Point.read(in);
      arrivedIntervenes = in.readBoolean();
      sincePlan = in.readLong();
    }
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
