package dev.shortlist.importers.clicks;

import dev.shortlist.importers.text.Numbering;
import dev.shortlist.importers.text.Tally;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Clicks and purchases that have rows of their own, which may stand anywhere in the file. A click
 * belongs to the visit that it names, or else to its user's latest that showed the item. A purchase
 * belongs to its user's latest click on the item, or else to the visit that it names.
 */
final class Actions {
  /**
   * A click, or a purchase.
   *
   * @param request empty if it names none; so is {@code item}
   * @param user a number, or {@link ShownItems#NONE}
   */
  record Action(
      long line,
      int stamp,
      int newestVisit,
      String request,
      int user,
      String item,
      Purchases.@Nullable Purchase purchase) {}

  private record Target(int visit, int showing) {}

  private final ClickLog log;
  private final List<Action> actions = new ArrayList<>();
  private final Numbering users = new Numbering();
  private final IntArrayList userOfVisit = new IntArrayList();
  // By user and item. The first holds only what is clicked.
  private final Long2ObjectOpenHashMap<@Nullable Target> latestShown =
      new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<Target> latestClicked = new Long2ObjectOpenHashMap<>();

  Actions(ClickLog log) {
    this.log = log;
  }

  int user(String id) {
    return id.isEmpty() ? ShownItems.NONE : users.number(id);
  }

  /** A visit is of the user of its first row. */
  void addVisit(int visit, String user) {
    if (visit == userOfVisit.size()) {
      userOfVisit.add(user(user));
    }
  }

  void add(Action action) {
    actions.add(action);
  }

  /** Goes through the visits and the actions in the order of time, and enters those that match. */
  void join(int[] visits, Tally tally) {
    actions.sort(
        Comparator.comparingDouble(this::time).thenComparing(action -> action.purchase() != null));
    actions.forEach(action -> latestShown.put(key(action), null));
    int next = 0;
    for (Action action : actions) {
      while (next < visits.length && log.clock.ofVisit(visits[next]) <= time(action)) {
        show(visits[next++]);
      }
      String fault = action.purchase() == null ? click(action) : buy(action, action.purchase());
      if (fault != null) {
        tally.leaveOut(action.line(), fault);
      }
    }
  }

  private void show(int visit) {
    int user = userOfVisit.getInt(visit);
    log.shown
        .of(visit)
        .forEach(
            showing -> {
              long key = key(user, log.shown.itemNumber(showing));
              if (user != ShownItems.NONE && latestShown.containsKey(key)) {
                latestShown.put(key, new Target(visit, showing));
              }
            });
  }

  private @Nullable String click(Action click) {
    Target target =
        log.visit(click.request()) == ShownItems.NONE ? latestShown.get(key(click)) : named(click);
    if (target == null) {
      return click.item().isEmpty()
          ? "clicks that name no item"
          : "clicks on an item that their request, or else their user, was not shown before";
    } else if (click.user() != ShownItems.NONE) {
      latestClicked.put(key(click.user(), log.shown.itemNumber(target.showing())), target);
    }
    return log.click(target.showing()) ? null : "clicks that repeat an earlier one";
  }

  private @Nullable String buy(Action action, Purchases.Purchase purchase) {
    Target target =
        latestClicked.containsKey(key(action)) ? latestClicked.get(key(action)) : named(action);
    if (target == null || !log.isClicked(target.showing())) {
      return "purchases with no click on their item before";
    }
    log.convert(target.visit(), target.showing(), time(action), purchase);
    return null;
  }

  private @Nullable Target named(Action action) {
    int visit = log.visit(action.request());
    int showing = log.showing(visit, action.item());
    return showing == ShownItems.NONE ? null : new Target(visit, showing);
  }

  private double time(Action action) {
    return log.clock.of(action.stamp(), action.newestVisit());
  }

  private long key(Action action) {
    return key(action.user(), log.shown.items().find(action.item()));
  }

  private static long key(int user, int item) {
    return (long) user << Integer.SIZE | Integer.toUnsignedLong(item);
  }
}
