package dev.shortlist.tenant.internal.machine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.tenant.internal.catalogue.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlacementTest {
  @Test
  void eachItemInTurnPassesThoseAboveItThatItClearlyBeats() {
    Random random = new Random(1);
    int[] set = IntStream.range(0, 30).toArray();
    List<String> before = IntStream.of(set).mapToObj(Integer::toString).toList();
    Ids ids = new Ids();
    before.forEach(id -> ids.add(id.getBytes(UTF_8)));
    double[] odd = {0, -0.0, -1, -1.03, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int trial = 0; trial < 300; trial++) {
      double[] merits =
          random
              .ints(set.length, 0, 40)
              .mapToDouble(i -> i < odd.length ? odd[i] : 1 + i / 99.0)
              .toArray();
      List<Integer> expected = new ArrayList<>();
      for (int item : set) {
        int place = expected.size();
        while (place > 0 && beats(merits[item], merits[expected.get(place - 1)])) {
          place--;
        }
        expected.add(place, item);
      }
      assertThat(IntStream.of(Placement.of(set, item -> merits[item], before, ids)))
          .isEqualTo(expected);
    }
  }

  private static boolean beats(double merit, double other) {
    return merit > other + 0.05 * Math.abs(other);
  }
}
