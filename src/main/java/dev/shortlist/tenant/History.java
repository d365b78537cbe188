package dev.shortlist.tenant;

import dev.shortlist.budget.internal.Knapsack;
import dev.shortlist.learner.internal.Context;
import dev.shortlist.learner.internal.Display;
import dev.shortlist.learner.internal.Responses;
import dev.shortlist.matroid.Matroid;
import dev.shortlist.reward.Reward;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.tenant.internal.catalogue.Catalogue;
import dev.shortlist.tenant.internal.catalogue.Edit;
import dev.shortlist.tenant.internal.catalogue.Ids;
import dev.shortlist.tenant.internal.join.ClickJoin;
import dev.shortlist.tenant.internal.join.Losses;
import dev.shortlist.tenant.internal.join.Takings;
import dev.shortlist.tenant.internal.reading.Configuration;
import dev.shortlist.tenant.internal.reading.EventReader;
import dev.shortlist.tenant.internal.reading.Records;
import dev.shortlist.tenant.internal.reading.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A tenant's events as another learner would meet them, and its rewards as functions of item
 * numbers.
 *
 * <p>Rejected events, retries and peeks are left out. Ranks, impressions, clicks and outcomes tell
 * only what one set earned, so they are kept apart, as {@link #visits}. Other events and rewards
 * are read from the given list each time that they are asked for, so a history adds a few bytes for
 * each, and for each item that it names.
 */
public final class History {
  private final List<Event> source;
  private final IntArrayList kept = new IntArrayList();
  private final IntArrayList roundOfReward = new IntArrayList();
  private final List<Stretch> stretches = new ArrayList<>();
  private final List<Visit> visits = new ArrayList<>();
  private final List<Earning> earnings = new ArrayList<>();
  private final IntArrayList indexOfVisit = new IntArrayList();
  private boolean rewardsHaveContext;
  private boolean visitsHaveContext;
  private int outcomes;
  private int lag;
  private boolean usesDefault;

  /**
   * The rewards that came under one constraint.
   *
   * @param matroid over every item that the catalogue came to hold, all of them available
   * @param rewards in which an item is {@link Reward#UNKNOWN} while it was excluded, or out of the
   *     catalogue. One that comes back to its group has its first number again.
   * @param knapsack null unless there is a budget. It has each item's last cost, and is no part of
   *     the supported API
   */
  public record Stretch(
      Matroid matroid,
      IntFunction<String> itemId,
      List<Reward> rewards,
      @Nullable Knapsack knapsack) {
    /** Creates a stretch with no budget. */
    public Stretch(Matroid matroid, IntFunction<String> itemId, List<Reward> rewards) {
      this(matroid, itemId, rewards, null);
    }
  }

  /**
   * An impression, a rank with the shelf that it got, or an outcome with values. Its arrays have an
   * entry for each item.
   *
   * @param places from 0
   * @param probabilities empty where the log has none
   * @param values what each item earned in the end, from its click and its conversions
   * @param ordered whether the tenant's shelf had an order then, or the visit's chances are those
   *     of places
   * @param eventsBefore how many of {@link #events} came before it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
  public record Visit(
      List<String> items,
      int[] places,
      double[] probabilities,
      double[] values,
      boolean isOutcome,
      boolean ordered,
      int eventsBefore) {}

  /** A click or a conversion that counted, on an entry of a visit, once so many visits had come. */
  public record Earning(
      int visit, int entry, int visitsBefore, double value, boolean isConversion) {
    /** Creates a click that is worth 1. */
    public Earning(int visit, int entry, int visitsBefore) {
      this(visit, entry, visitsBefore, 1, false);
    }
  }

  private History(List<Event> source) {
    this.source = source;
  }

  /** Reads one tenant's events, which must allow access by index and stay as they are. */
  public static History of(String tenant, List<Event> events, TenantSettings settings) {
    History history = new History(events);
    Recorder recorder = history.new Recorder(settings);
    Joiner joiner = history.new Joiner();
    Tenant judge = new Tenant(tenant, settings);
    for (int index = 0; index < events.size(); index++) {
      Event event = events.get(index);
      boolean wasEmpty = judge.isEmpty();
      if (judge.apply(event) instanceof Result.Accepted accepted) {
        Step step = EventReader.read(event);
        if (step instanceof Step.Rank request) {
          if (request.isPeek()) {
            history.usesDefault |= wasEmpty;
            continue;
          }
          step =
              request.shown(
                  Objects.requireNonNull(accepted.decision()).getRanking(),
                  judge.state.selection().configuration.holdout());
        }
        if (joiner.take(index, step, judge, hasPlaceChances(event))) {
          history.usesDefault |= wasEmpty && !judge.isEmpty();
        } else {
          recorder.add(index, event, step);
        }
        if (!judge.isEmpty()) {
          history.lag = Math.max(history.lag, judge.state.selection().configuration.lag());
        }
      }
    }
    recorder.replace(null);
    return history;
  }

  /** Returns the events that count, without their ids. */
  public List<Event> events() {
    return view(kept.size(), i -> withoutId(source.get(kept.getInt(i))));
  }

  /** Returns the stretches, which hold every reward, in order. */
  public List<Stretch> stretches() {
    return List.copyOf(stretches);
  }

  /** Returns the number of reward events. */
  public int rewards() {
    return roundOfReward.size();
  }

  /** Returns the round, from 1, of the reward with this index among all rewards. */
  public int roundOf(int reward) {
    return roundOfReward.getInt(reward);
  }

  /** Returns the number of rounds. A batch that was cut short is one. */
  public int rounds() {
    return rewards() == 0 ? 0 : roundOf(rewards() - 1);
  }

  /** Returns the impressions, and the outcomes that have values, in order. */
  public List<Visit> visits() {
    return Collections.unmodifiableList(visits);
  }

  /** Returns the context of the visit with this index, if it has one. */
  public @Nullable Map<String, List<String>> contextOf(int visit) {
    return source.get(indexOfVisit.getInt(visit)).getContext();
  }

  /** Returns whether any reward came with a label in its context. */
  public boolean rewardsHaveContext() {
    return rewardsHaveContext;
  }

  /** Returns whether any visit did. */
  public boolean visitsHaveContext() {
    return visitsHaveContext;
  }

  /**
   * Returns the clicks and conversions that the tenant would count, in the order in which it would.
   */
  public List<Earning> earnings() {
    return Collections.unmodifiableList(earnings);
  }

  /** Returns the number of outcomes left out, which have only a total. */
  public int outcomes() {
    return outcomes;
  }

  /** Returns the longest lag that the tenant was configured with. */
  public int lag() {
    return lag;
  }

  /** Returns whether an event came under the default configuration. */
  public boolean usesDefault() {
    return usesDefault;
  }

  /**
   * A visitor's own shelf has the chances of places, even where the tenant has no order. Taken for
   * the chances of being shown at all, they would count an item once for each place it could have.
   */
  private static boolean hasPlaceChances(Event event) {
    Impression shown = event.getImpression();
    return shown == null
        ? event.getRank() != null
        : event.getContext() != null
            && shown.getPositions() != null
            && shown.getProbabilities() != null;
  }

  private static Event withoutId(Event event) {
    if (event.getId() == null) {
      return event;
    }
    Event copy = Records.shallowCopy(event, new Event());
    copy.setId(null);
    return copy;
  }

  private static <T> List<T> view(int size, IntFunction<T> element) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return element.apply(index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  /** Collects the visits, and joins their clicks and conversions with the tenant's own join. */
  private final class Joiner implements Responses {
    private ClickJoin join = new ClickJoin(new Losses(), Takings.NONE);
    private final Map<String, String> names = new HashMap<>();
    // A row is one item of an impression. The join holds rows in place of item numbers, and hands
    // them back.
    private final IntArrayList visitOfRow = new IntArrayList();

    /** Follows a step that the tenant has applied, and returns whether it tells of a shown set. */
    boolean take(int index, Step step, Tenant tenant, boolean hasPlaceChances) {
      if (tenant.isEmpty()) {
        join = new ClickJoin(new Losses(), Takings.NONE);
        return false;
      }
      Configuration configuration = tenant.state.selection().configuration;
      boolean ordered = hasPlaceChances || configuration.isOrdered();
      if (step instanceof Step.Impression given) {
        int[] rows =
            IntStream.range(visitOfRow.size(), visitOfRow.size() + given.places().length).toArray();
        visitOfRow.addAll(Collections.nCopies(rows.length, visits.size()));
        add(index, given, given.places(), given.probabilities(), ordered);
        visitsHaveContext |= !given.context().isEmpty();
        join.add(given, rows, this);
      } else if (step instanceof Step.Response response) {
        join.add(response, this);
      } else if (step instanceof Step.Outcome given) {
        outcome(index, given, ordered);
      }
      join.moveOn(configuration.awaitClicks(), configuration.awaitConversions(), this);
      return step instanceof Step.Impression
          || step instanceof Step.Announcement
          || step instanceof Step.Response
          || step instanceof Step.Outcome;
    }

    private void outcome(int index, Step.Outcome given, boolean ordered) {
      double[] values = given.values();
      if (values == null) {
        outcomes++;
        return;
      }
      add(
          index,
          given,
          IntStream.range(0, values.length).toArray(),
          given.probabilities(),
          ordered);
      visitsHaveContext |= !given.context().isEmpty();
      for (int entry = 0; entry < values.length; entry++) {
        if (values[entry] > 0) {
          earn(visits.size() - 1, entry, values[entry], false);
        }
      }
    }

    private void add(
        int index,
        Step.OnItems step,
        int[] places,
        double @Nullable [] probabilities,
        boolean ordered) {
      indexOfVisit.add(index);
      String[] items = new String[places.length];
      Arrays.setAll(items, entry -> names.computeIfAbsent(step.items().name(entry), name -> name));
      visits.add(
          new Visit(
              List.of(items),
              places,
              probabilities == null ? new double[0] : probabilities,
              new double[items.length],
              step instanceof Step.Outcome,
              ordered,
              kept.size()));
    }

    @Override
    public void clicked(Display display, int entry, double value, int earlier) {
      earn(visitOfRow.getInt(display.items()[entry]), entry, value, false);
    }

    @Override
    public void converted(int row, Context context, double value, boolean isWatched) {
      int visit = visitOfRow.getInt(row);
      int first = row;
      while (first > 0 && visitOfRow.getInt(first - 1) == visit) {
        first--;
      }
      earn(visit, row - first, value, true);
    }

    private void earn(int visit, int entry, double value, boolean isConversion) {
      visits.get(visit).values()[entry] += value;
      earnings.add(new Earning(visit, entry, visits.size(), value, isConversion));
    }
  }

  /** Follows the catalogue and the batches through the accepted events. */
  private final class Recorder {
    private final TenantSettings settings;
    private @Nullable Catalogue catalogue;
    private List<@Nullable Object> constraint = List.of();
    private boolean isEdited;
    private Rewards rewards = new Rewards();
    private int batch = 1;
    private int leftInBatch;

    Recorder(TenantSettings settings) {
      this.settings = settings;
    }

    void add(int index, Event event, Step step) {
      kept.add(index);
      if (step instanceof Step.Configure configure) {
        configure(configure, event.getConfigure());
      } else if (step instanceof Step.Remove) {
        replace(null);
      } else {
        usesDefault |= catalogue == null;
        Configure byDefault = settings.defaultConfigure();
        Catalogue current =
            catalogue == null ? configure(EventReader.read(byDefault), byDefault) : catalogue;
        if (step instanceof Step.Availability change) {
          current.setAvailability(
              change.items(), current.admit(change.field(), change.items()), change.excluded());
        } else if (step instanceof Step.Reward given) {
          int[] items = current.admit(given.field(), given.items());
          current.price(given.prices(), items);
          reward(current.matroid(), items, index);
          rewardsHaveContext |= !given.context().isEmpty();
        } else if (step instanceof Step.Editing given) {
          edit(current, given.edit());
          current.price(given.prices(), current.afterEdit(given.prices()));
        }
      }
    }

    /**
     * This catalogue forgets no item, so it takes no limit, and no attributes that could pass one.
     */
    private void edit(Catalogue current, Edit edit) {
      int known = current.ids().size();
      int live = current.ids().liveSize();
      edit.applyToItems(current);
      isEdited |= current.ids().size() > known || current.ids().liveSize() < live;
    }

    /** Ends the stretch. Its catalogue is not used again. */
    void replace(@Nullable Catalogue next) {
      if (catalogue != null && !rewards.isEmpty()) {
        for (int item : catalogue.matroid().unavailable()) {
          catalogue.matroid().setAvailable(item, true);
        }
        rewards.reunite(catalogue);
        stretches.add(
            new Stretch(catalogue.matroid(), catalogue.ids()::name, rewards, catalogue.knapsack()));
        rewards = new Rewards();
      }
      catalogue = next;
      isEdited = false;
    }

    private Catalogue configure(Step.Configure step, Configure given) {
      batch = given.getBatch();
      leftInBatch = 0;
      List<@Nullable Object> rules =
          Arrays.asList(
              given.getSize(),
              given.getBudget(),
              given.getItems(),
              given.getGroups(),
              given.getForest(),
              given.getSlots());
      // A configuration that lists items undoes the edits, though its rules are the same.
      if (catalogue != null
          && rules.equals(constraint)
          && !(isEdited && (step.listed().size() > 0 || !catalogue.constraint().isOpen()))) {
        catalogue.price(step.prices(), catalogue.admit("", step.prices().ids()));
        return catalogue;
      }
      constraint = rules;
      // The point in hindsight starts from nothing.
      Step.Configure bare =
          new Step.Configure(
              step.configuration(), step.listed(), step.groups(), new Ids(), step.prices());
      Catalogue next = bare.catalogue(catalogue, settings.maxDecisionBytes());
      replace(next);
      return next;
    }

    private void reward(Matroid matroid, int[] items, int index) {
      for (int entry = 0; entry < items.length; entry++) {
        if (items[entry] != Ids.ABSENT && !matroid.isAvailable(items[entry])) {
          items[entry] = Reward.UNKNOWN;
        }
      }
      rewards.append(index, items);
      roundOfReward.add(rounds() + (leftInBatch == 0 ? 1 : 0));
      leftInBatch = (leftInBatch == 0 ? batch : leftInBatch) - 1;
    }
  }

  /** A stretch's rewards, each with the numbers that its items had when it came. */
  private final class Rewards extends AbstractList<Reward> {
    private final IntArrayList indexes = new IntArrayList();
    private final IntArrayList items = new IntArrayList();
    private final IntArrayList starts = IntArrayList.of(0);

    void append(int index, int[] numbers) {
      indexes.add(index);
      items.addElements(items.size(), numbers);
      starts.add(items.size());
    }

    /** A dropped item comes back under a new number, but a fixed choice holds it only once. */
    void reunite(Catalogue catalogue) {
      Ids ids = catalogue.ids();
      if (ids.liveSize() < ids.size()) {
        Map<List<Object>, Integer> seen = new HashMap<>();
        int[] first = new int[ids.size()];
        Arrays.setAll(
            first,
            item ->
                seen.computeIfAbsent(
                    List.of(ids.name(item), catalogue.matroid().groupOf(item)), key -> item));
        items.replaceAll((int item) -> item == Reward.UNKNOWN ? item : first[item]);
      }
    }

    @Override
    public Reward get(int i) {
      Step.Reward step = (Step.Reward) EventReader.read(source.get(indexes.getInt(i)));
      return step.terms()
          .build(Arrays.copyOfRange(items.elements(), starts.getInt(i), starts.getInt(i + 1)));
    }

    @Override
    public int size() {
      return indexes.size();
    }
  }
}
