package dev.shortlist.tenant.internal.catalogue;

import dev.shortlist.learner.internal.Vectors;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/** Each item's newest cost. It takes no room until one is given. */
public final class Costs {
  private double[] values = {};

  /** Returns NaN for an item that has none. */
  public double of(int item) {
    return item < values.length ? values[item] : Double.NaN;
  }

  public boolean isEmpty() {
    return values.length == 0;
  }

  public Map<String, Double> byId(Ids ids) {
    Map<String, Double> costs = new LinkedHashMap<>();
    ids.live()
        .filter(item -> !Double.isNaN(of(item)))
        .forEach(item -> costs.put(ids.name(item), of(item)));
    return costs;
  }

  void set(int item, double cost) {
    if (item >= values.length && !Double.isNaN(cost)) {
      values = Vectors.grown(values, item + item / 8 + 8, Double.NaN);
    }
    if (item < values.length) {
      values[item] = cost;
    }
  }

  void inherit(Costs former, int[] formerNumbers) {
    for (int item = 0; item < formerNumbers.length && !former.isEmpty(); item++) {
      set(item, formerNumbers[item] == Ids.ABSENT ? Double.NaN : former.of(formerNumbers[item]));
    }
  }

  public void write(StateWriter out) {
    int count = values.length;
    while (count > 0 && Double.isNaN(values[count - 1])) {
      count--;
    }
    out.writeDoubles(values, count);
  }

  public void read(StateReader in) {
    values = in.readDoubles();
  }

  long heapBytes() {
    return 32 + 8L * values.length;
  }
}
