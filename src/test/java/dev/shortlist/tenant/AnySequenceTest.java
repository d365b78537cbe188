package dev.shortlist.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.Format;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.schema.Decision;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.testing.SmallMatroids;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Set {@code -Dshortlist.sequences} for a longer run. */
class AnySequenceTest {
  private static final TenantSettings SETTINGS = TenantSettings.standard();

  @Test
  void yStaysFiniteAndFeasibleAndARestoreChangesNothing() {
    EventCodec codec = new EventCodec();
    int decisions = 0;
    for (int seed = 0; seed < Integer.getInteger("shortlist.sequences", 150); seed++) {
      RandomEvents events = new RandomEvents(new Random(seed));
      Tenant kept = new Tenant("t", SETTINGS);
      byte[] state = kept.save();
      for (int step = 0; step < 200; step++) {
        Event event = events.next();
        try {
          Result result = kept.apply(event);
          Tenant restored = Tenant.restore(state, SETTINGS);
          // The job's quick reading must give the same.
          assertThat(restored.apply(codec.decodeInPlace(codec.encode(event, Format.AVRO))))
              .isEqualTo(result);
          byte[] next = restored.save();
          assertThat(kept.save()).isEqualTo(next);
          if (!(result instanceof Result.Accepted accepted)) {
            assertThat(next).isEqualTo(state);
          } else if (accepted.decision() != null
              && !kept.isEmpty()
              // A rank within a batch only repeats the set, whose catalogue may have grown.
              && (event.getRank() == null || kept.state.counters.batched() == 0)) {
            assertFeasible(accepted.decision(), kept.state.selection());
            decisions++;
          }
          state = next;
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError("seed " + seed + ", step " + step + ": " + event, e);
        }
      }
    }
    assertThat(decisions).isGreaterThan(10_000);
  }

  private static void assertFeasible(Decision decision, Selection selection) {
    Matroid matroid = selection.catalogue.matroid();
    int[] set =
        decision.getItems().stream().mapToInt(selection.catalogue.ids()::find).sorted().toArray();
    double[] y = selection.learner.point().toArray(matroid.items());
    assertThat(decision.getTotalEarned()).isFinite();
    assertThat(decision.getProbabilities()).allMatch(p -> p > 0 && p <= 1);
    assertThat(Arrays.stream(y).allMatch(mass -> mass >= 0 && mass <= 1)).isTrue();
    // liraoco explores with smaller sets.
    if (selection.configuration.learnerType().equals("liraoco")) {
      assertThat(matroid.isIndependent(set)).isTrue();
      return;
    }
    SmallMatroids.assertIsBase(matroid, set);
    assertThat(Arrays.stream(y).sum()).isCloseTo(matroid.rank(), within(1e-7));
    // A point is in the polytope exactly if it is its own projection.
    assertThat(matroid.project(y)).containsExactly(y, within(1e-6));
  }
}
