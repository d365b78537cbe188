package dev.shortlist.evaluation.internal.optimum;

import dev.shortlist.random.Coins;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHash;

/** Numbers distinct (int, int, double) triples from 1, with no object for each. */
final class Triples {
  final IntArrayList firsts = IntArrayList.of(0);
  final IntArrayList seconds = IntArrayList.of(0);
  final DoubleArrayList amounts = DoubleArrayList.of(1);

  private final Int2IntOpenCustomHashMap numbers =
      new Int2IntOpenCustomHashMap(
          new IntHash.Strategy() {
            @Override
            public int hashCode(int i) {
              long pair = ((long) firsts.getInt(i) << 32) | seconds.getInt(i);
              return (int) Coins.mix(Coins.mix(pair) + Double.hashCode(amounts.getDouble(i)));
            }

            @Override
            public boolean equals(int i, int j) {
              // The map takes 0 for an empty slot.
              if (i == 0 || j == 0) {
                return i == j;
              }
              return firsts.getInt(i) == firsts.getInt(j)
                  && seconds.getInt(i) == seconds.getInt(j)
                  && amounts.getDouble(i) == amounts.getDouble(j);
            }
          });

  int number(int first, int second, double amount) {
    int next = firsts.size();
    firsts.add(first);
    seconds.add(second);
    amounts.add(amount);
    int known = numbers.putIfAbsent(next, next);
    if (known == 0) {
      return next;
    }
    firsts.size(next);
    seconds.size(next);
    amounts.size(next);
    return known;
  }
}
