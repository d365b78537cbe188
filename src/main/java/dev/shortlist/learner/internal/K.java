package dev.shortlist.learner.internal;

public final class K {
  public static double d(String n, double v) {
    String s = System.getProperty(n);
    return s == null ? v : Double.parseDouble(s);
  }
}
