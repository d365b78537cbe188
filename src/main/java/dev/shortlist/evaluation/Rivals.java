package dev.shortlist.evaluation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What users already run, tuned as they would tune it. */
public final class Rivals {
  private Rivals() {}

  /** Returns Top-Ns that remember all rounds, and from about 10,000 down to 10. */
  public static List<Contender> forShelves() {
    return topNs(LongStream.of(10_000, 1_000, 300, 100, 50, 30, 20, 10)).toList();
  }

  /**
   * Returns LRU, and Top-Ns that remember all requests, and about 32, 8 and 2 times the size. One
   * that remembers less than the size is only a slow LRU.
   */
  public static List<Contender> forCaches(int size) {
    return Stream.concat(
            topNs(LongStream.of(32, 8, 2).map(times -> times * Math.max(1, size))),
            Stream.of(Contender.of(Contender.LRU)))
        .toList();
  }

  /** Returns GDSF, S3-FIFO and LRU, which weigh items by their costs, and are quick at any size. */
  public static List<Contender> evictionPolicies() {
    return Stream.of(Contender.GDSF, Contender.S3_FIFO, Contender.LRU).map(Contender::of).toList();
  }

  /** A memory of m rounds is the decay 1 − 1/m, here rounded so that it is easy to type. */
  private static Stream<Contender> topNs(LongStream memories) {
    return Stream.concat(
        Stream.of(Contender.of("topN")),
        memories
            .mapToObj(m -> BigDecimal.ONE.divide(BigDecimal.valueOf(m), new MathContext(1)))
            .map(lost -> Contender.topN(BigDecimal.ONE.subtract(lost).doubleValue())));
  }
}
