package dev.shortlist.server;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The newest answers to calls that gave an id, so that a retry gets the same shelf when the
 * snapshot has moved on. Any thread may use it.
 */
final class RecentAnswers {
  private static final int OVERHEAD_BYTES = 200;

  /** A call's id, with the serial of its tenant's {@link SnapshotView.Entry}. */
  record Key(long tenant, String id) {}

  /** What a call was told, and the impression that goes with it. */
  static final class Answer {
    final int requestHash;
    final byte[] json;
    private final byte[] impression;
    private boolean isLogged;

    Answer(int requestHash, byte[] json, byte[] impression) {
      this.requestHash = requestHash;
      this.json = json;
      this.impression = impression;
    }

    /** Offers the impression unless it was taken before, and returns whether it now has been. */
    synchronized boolean logOnce(Predicate<byte[]> log) {
      isLogged = isLogged || log.test(impression);
      return isLogged;
    }
  }

  private final Map<Key, Answer> answers = new LinkedHashMap<>();
  private long room;

  RecentAnswers(long mostBytes) {
    room = mostBytes;
  }

  /**
   * Returns the answer that the key first had, or else draws one, and forgets the oldest for it.
   */
  Answer first(Key key, Supplier<Answer> draw) {
    Answer known = find(key);
    // Other calls go on during the draw, and one of them may have the same key.
    return known != null ? known : keep(key, draw.get());
  }

  private synchronized @Nullable Answer find(Key key) {
    return answers.get(key);
  }

  private synchronized Answer keep(Key key, Answer answer) {
    Answer quicker = answers.putIfAbsent(key, answer);
    if (quicker != null) {
      return quicker;
    }
    room -= bytes(key, answer);
    for (var oldestFirst = answers.entrySet().iterator(); room < 0; oldestFirst.remove()) {
      Map.Entry<Key, Answer> oldest = oldestFirst.next();
      room += bytes(oldest.getKey(), oldest.getValue());
    }
    return answer;
  }

  private static long bytes(Key key, Answer answer) {
    return OVERHEAD_BYTES + 2L * key.id.length() + answer.json.length + answer.impression.length;
  }
}
