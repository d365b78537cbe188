package dev.shortlist.benchmarks.quality;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortlist.random.Coins;
import dev.shortlist.schema.Configure;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/**
 * Real people with attributes, and what they like of the 100 most liked items.
 *
 * <p>For clicks, 40,000 are drawn at random and heard of 50 at a time. Each clicks a shown item
 * that they like with the chance 0.3, and at most one. In the small sets people return, so part of
 * the gain is from recognising them. For rewards, each of the first 12,000 comes once and tells all
 * their likes, ten at a time.
 */
final class People {
  private static final int ITEMS = 100;
  private static final double CLICK_CHANCE = 0.3;

  private record Person(Map<String, List<String>> context, Set<String> likes) {}

  private final List<Person> people = new ArrayList<>();
  private final List<String> items;
  private final int size;

  /** Reads a line for each person, such as {@code {"context":{"job":"cook"},"likes":["rye"]}}. */
  People(Path file, int size) throws IOException {
    this.size = size;
    ObjectMapper json =
        new ObjectMapper().enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY);
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      json.readerFor(Person.class).<Person>readValues(in).readAll(people);
    }
    Map<String, Integer> counts = new TreeMap<>();
    people.forEach(person -> person.likes.forEach(item -> counts.merge(item, 1, Integer::sum)));
    items =
        counts.keySet().stream()
            .sorted(Comparator.comparing(item -> -counts.getOrDefault(item, 0)))
            .limit(ITEMS)
            .sorted()
            .toList();
  }

  /**
   * Returns the clicks a visit of 40,000 people drawn at random, who are heard of 50 at a time.
   * Each clicks at most once.
   */
  double clicks(boolean withContext, int seed) {
    Coins coins = new Coins(seed).fork("people");
    Counter counter = new Counter(configure(seed), 50);
    double clicks = 0;
    for (int visit = 0; visit < 40_000; visit++) {
      Person person = people.get(coins.nextInt(people.size()));
      List<String> shelf = counter.show(withContext ? person.context : null);
      List<String> liked = shelf.stream().filter(person.likes::contains).toList();
      double chance = 1 - Math.pow(1 - CLICK_CHANCE, liked.size());
      clicks += chance;
      if (coins.nextDouble() < chance) {
        counter.click(liked.get(coins.nextInt(liked.size())), 0);
      }
    }
    return clicks / 40_000;
  }

  /**
   * Returns the share of the first 12,000 people who are shown something that they like. They tell
   * all their likes, ten at a time.
   */
  double rewards(boolean withContext, int seed) {
    Counter counter = new Counter(configure(seed), 10);
    List<Person> first = people.subList(0, Math.min(12_000, people.size()));
    int pleased = 0;
    for (Person person : first) {
      Map<String, List<String>> context = withContext ? person.context : null;
      pleased += counter.peek(context).stream().anyMatch(person.likes::contains) ? 1 : 0;
      Map<String, Double> likes =
          items.stream()
              .filter(person.likes::contains)
              .collect(Collectors.toMap(item -> item, item -> 1.0));
      if (!likes.isEmpty()) {
        Event event = counter.send(0);
        event.setContext(context);
        event.setReward(Reward.newBuilder().setBestOf(List.of(likes)).build());
      }
    }
    return (double) pleased / first.size();
  }

  private Configure configure(int seed) {
    return Configure.newBuilder().setSize(size).setItems(items).setSeed(seed).build();
  }
}
