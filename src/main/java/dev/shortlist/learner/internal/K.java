package dev.shortlist.learner.internal;

public final class K {
  private K() {}

  public static double d(String n, double v) {
    return Double.parseDouble(System.getProperty(n, "" + v));
  }

  public static int i(String n, int v) {
    return (int) d(n, v);
  }
}
