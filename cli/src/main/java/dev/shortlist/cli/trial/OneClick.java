package dev.shortlist.cli.trial;

import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Known users, drawn at random, who each click one of the shown items that they like. */
public final class OneClick implements Visitors {
  private final int users;
  private final List<@Nullable Map<String, List<String>>> contexts;
  // For the most liked items, who likes them.
  private final Map<String, BitSet> fans = new LinkedHashMap<>();
  private final List<String> best = new ArrayList<>();

  /** Takes users of whom the shop knows nothing. */
  public OneClick(List<Reward> rewards, Dimensions dimensions) {
    this(rewards, Collections.nCopies(rewards.size(), null), dimensions);
  }

  /**
   * Takes a user from each reward and its context, who likes the items that its {@code bestOf} and
   * {@code linear} value.
   */
  OneClick(
      List<Reward> rewards,
      List<@Nullable Map<String, List<String>>> contexts,
      Dimensions dimensions) {
    this.contexts = contexts;
    users = rewards.size();
    Map<String, BitSet> all = new TreeMap<>();
    for (int user = 0; user < users; user++) {
      for (String item : likes(rewards.get(user))) {
        all.computeIfAbsent(item, key -> new BitSet()).set(user);
      }
    }
    if (all.isEmpty()) {
      throw new IllegalArgumentException(
          "--users has no reward with a bestOf or a linear part; make one with 'import ratings'");
    }
    all.entrySet().stream()
        .sorted(Comparator.comparingInt(item -> -item.getValue().cardinality()))
        .limit(dimensions.items())
        .forEach(item -> fans.put(item.getKey(), item.getValue()));
    while (best.size() < Math.min(dimensions.size(), fans.size())) {
      best.add(
          fans.keySet().stream()
              .filter(item -> !best.contains(item))
              .max(
                  Comparator.comparingDouble(
                      item -> expected(0, Stream.concat(best.stream(), Stream.of(item)).toList())))
              .orElseThrow());
    }
  }

  @Override
  public Configure configure() {
    // In order of id, so that the order gives nothing away.
    return Configure.newBuilder()
        .setSize(best.size())
        .setItems(fans.keySet().stream().sorted().toList())
        .build();
  }

  @Override
  public boolean differ() {
    return contexts.stream().anyMatch(context -> context != null && !context.isEmpty());
  }

  @Override
  public Visitor draw(long visit, Coins coins) {
    int user = coins.nextInt(users);
    return new Visitor(
        contexts.get(user),
        shelf -> click(user, shelf, coins),
        shelf -> shelf.stream().anyMatch(item -> fansOf(item).get(user)) ? 1 : 0);
  }

  private List<String> click(int user, List<String> shelf, Coins coins) {
    List<String> liked = shelf.stream().filter(item -> fansOf(item).get(user)).toList();
    return liked.isEmpty() ? liked : List.of(liked.get(coins.nextInt(liked.size())));
  }

  @Override
  public double expected(long visit, List<String> shelf) {
    BitSet served = new BitSet();
    shelf.forEach(item -> served.or(fansOf(item)));
    return (double) served.cardinality() / users;
  }

  /** Returns the greedy shelf. */
  @Override
  public List<String> best(long visit) {
    return best;
  }

  private BitSet fansOf(String item) {
    return Objects.requireNonNull(fans.get(item));
  }

  private static List<String> likes(Reward reward) {
    return Stream.concat(
            Stream.ofNullable(reward.getLinear()),
            Stream.ofNullable(reward.getBestOf()).flatMap(List::stream))
        .flatMap(values -> values.entrySet().stream())
        .filter(value -> value.getValue() > 0)
        .map(Map.Entry::getKey)
        .toList();
  }
}
