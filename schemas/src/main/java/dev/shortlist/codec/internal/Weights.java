package dev.shortlist.codec.internal;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A map from {@link Spans} to numbers. To a reader that does not know this class it is any map. */
public final class Weights extends AbstractMap<String, Double> {
  private final Spans ids;
  private final double[] numbers;

  public Weights(Spans ids, double[] numbers) {
    this.ids = ids;
    this.numbers = numbers;
  }

  public Spans ids() {
    return ids;
  }

  /** Returns each id's number. Not to be changed. */
  public double[] numbers() {
    return numbers;
  }

  @Override
  public int size() {
    return numbers.length;
  }

  @Override
  public Set<Map.Entry<String, Double>> entrySet() {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int i = 0; i < numbers.length; i++) {
      map.put(ids.name(i), numbers[i]);
    }
    return Collections.unmodifiableMap(map).entrySet();
  }
}
