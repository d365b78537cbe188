package dev.shortlist.tenant.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.schema.Availability;
import dev.shortlist.schema.Event;
import dev.shortlist.tenant.Description;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.model.Moves.Move;
import dev.shortlist.testing.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Plays random {@link Moves}, with retries and restores, and holds each result against the {@link
 * Model}. It lies in a package of its own, so that it can use only the public API.
 *
 * <p>Set {@code -Dshortlist.model.seeds} for a longer run, and {@code -Dshortlist.model.first} to
 * start at another seed.
 */
class TenantModelTest {
  static final String NAME = "t";

  private static final int EVENTS_PER_SEED = 180;
  private static final int IDS_KEPT = 1024;
  private static final int IDS_KEPT_AFTER_REMOVE = 32;

  @Test
  void aTenantDoesWhatTheManualSays() {
    int first = Integer.getInteger("shortlist.model.first", 0);
    int seeds = Integer.getInteger("shortlist.model.seeds", 24);
    for (int seed = first; seed < first + seeds; seed++) {
      Run run = new Run(new Random(seed));
      try {
        for (int i = 0; i < EVENTS_PER_SEED; i++) {
          run.step();
        }
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + e + "\n" + run, e);
      }
    }
  }

  private static final class Run {
    private final Random random;
    private final Moves moves;
    private final TenantSettings settings;
    private final Tenant neverRestored;
    private final List<Move> sent = new ArrayList<>();
    private final List<String> ids = new ArrayList<>();
    private Tenant tenant;
    private byte[] saved;
    private Model model;

    Run(Random random) {
      this.random = random;
      moves = new Moves(random);
      settings =
          random.nextBoolean()
              ? TenantSettings.standard()
              : new TenantSettings(
                  moves.validConfiguration(), TenantSettings.DEFAULT_MAX_DECISION_BYTES);
      neverRestored = new Tenant(NAME, settings);
      tenant = new Tenant(NAME, settings);
      saved = tenant.save();
      model = new Model(settings.defaultConfigure());
    }

    void step() {
      if (random.nextInt(3) == 0) {
        tenant = Tenant.restore(saved, settings);
      }
      Move move = nextOrRetry();
      sent.add(move);
      byte[] before = saved;
      Result result = tenant.apply(move.event());
      saved = tenant.save();
      assertThat(result).as("after restores").isEqualTo(neverRestored.apply(move.event()));

      String id = move.event().getId();
      Moves.Effect effect = move.effect();
      if (effect instanceof Moves.AppliesIf maybe) {
        effect =
            maybe.isAllowed().test(model)
                ? new Moves.Applies(maybe.change())
                : new Moves.Refused(maybe.field());
      }
      if (ids.contains(kindAndId(move.event()))) {
        assertThat(result).isEqualTo(new Result.Duplicate());
        assertThat(saved).as("the state after a retry").isEqualTo(before);
      } else if (effect instanceof Moves.Refused refused) {
        assertThat(result).isInstanceOf(Result.Rejected.class);
        assertThat(((Result.Rejected) result).field()).startsWith(refused.field());
        assertThat(saved).as("the state after a rejection").isEqualTo(before);
      } else {
        assertThat(result).isInstanceOf(Result.Accepted.class);
        ((Moves.Applies) effect).change().accept(model);
        Description state = tenant.isEmpty() ? null : Tenant.describe(saved, settings);
        model.check(id, (Result.Accepted) result, state, () -> catalogue(state));
        remember(move.event());
        assertThat(tenant.isBlank()).isEqualTo(model.isRemoved() && ids.isEmpty());
        model = model.isRemoved() ? new Model(settings.defaultConfigure()) : model;
      }
    }

    private Move nextOrRetry() {
      if (!sent.isEmpty() && random.nextInt(8) == 0) {
        int reach = random.nextBoolean() ? sent.size() : Math.min(3, sent.size());
        return sent.get(sent.size() - 1 - random.nextInt(reach));
      }
      Move move = moves.next();
      // Now and then another event takes the last id, as one does that corrects a rejected one.
      int number = sent.size() - (random.nextInt(10) == 0 ? 1 : 0);
      if (move.event().getId() == null) {
        move.event().setId(random.nextInt(4) == 0 ? null : "e" + number);
      }
      return move;
    }

    private static String kindAndId(Event event) {
      return event.getSchema().getFields().stream()
              .filter(field -> event.get(field.pos()) != null)
              .map(field -> field.name())
              .toList()
          + event.getId();
    }

    private void remember(Event event) {
      if (event.getId() != null) {
        ids.add(kindAndId(event));
      }
      int kept = model.isRemoved() ? IDS_KEPT_AFTER_REMOVE : IDS_KEPT;
      ids.subList(0, Math.max(0, ids.size() - kept)).clear();
    }

    /** Reads the catalogue from a copy that may choose it all. Items that join come last. */
    private List<String> catalogue(Description state) {
      Tenant copy = Tenant.restore(saved, settings);
      Json.decide(copy, "{'configure':{'size':100,'learner':{'type':'random'}}}");
      Event includeAll = new Event();
      includeAll.setAvailability(new Availability(List.of(), state.excluded()));
      return Json.decide(copy, includeAll).getItems().subList(0, state.knownItems());
    }

    @Override
    public String toString() {
      return sent.stream()
          .map(move -> move.event().toString().replaceAll("\"\\w+\": null(, )?", ""))
          .collect(Collectors.joining("\n", "default: " + settings.defaultConfigure() + "\n", ""));
    }
  }
}
