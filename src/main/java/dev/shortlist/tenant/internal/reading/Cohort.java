package dev.shortlist.tenant.internal.reading;

import dev.shortlist.random.Coins;
import java.util.Map;

/**
 * Where a visit counts in the comparison with a hold-out: in an arm, and there in one of a few
 * groups of visitors. All visits of one visitor are in one cohort, which is all that is kept of
 * them.
 */
public record Cohort(boolean isHeldOut, int number) {
  // More cohorts measure the noise more exactly, and tell more of who a visitor was.
  public static final int PER_ARM = 256;

  /** Takes any number. */
  public Cohort {
    number = Math.floorMod(number, PER_ARM);
  }

  static Cohort of(boolean isHeldOut, String visitor) {
    return new Cohort(isHeldOut, new Coins(0).fork("cohorts").fork(visitor).nextInt(PER_ARM));
  }

  public static String arm(boolean isHeldOut) {
    return isHeldOut ? "holdout" : "shortlist";
  }

  /** Reads the name of an arm. */
  public static boolean isHeldOut(String arm) {
    return Checks.oneOf("arm", arm, Map.of(arm(false), false, arm(true), true));
  }
}
