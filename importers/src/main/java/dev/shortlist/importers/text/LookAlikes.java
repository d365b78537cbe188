package dev.shortlist.importers.text;

import dev.shortlist.codec.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Finds ids of one role that differ only in letter case, Unicode form or a last full stop. */
public final class LookAlikes {
  // A log of requests is streamed, and may have any number of ids.
  private static final int MOST_REMEMBERED = 100_000;
  private static final int MOST_NAMED = 3;

  private final Map<String, String> firstSpelling = new HashMap<>();
  private final Set<String> otherSpellings = new HashSet<>();
  private final List<String> named = new ArrayList<>();

  /** Returns what all such spellings of a text have in common. */
  public static String fold(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return plain.length() > 1 && plain.endsWith(".")
        ? plain.substring(0, plain.length() - 1)
        : plain;
  }

  void add(String id, long line) {
    String folded = fold(id);
    String first =
        firstSpelling.size() < MOST_REMEMBERED
            ? firstSpelling.putIfAbsent(folded, id)
            : firstSpelling.get(folded);
    if (first != null
        && !first.equals(id)
        && otherSpellings.size() < MOST_REMEMBERED
        && otherSpellings.add(id)
        && named.size() < MOST_NAMED) {
      named.add(Text.quote(first) + " and " + Text.quote(id) + " (line " + line + ")");
    }
  }

  void report(String role, Consumer<String> notes) {
    if (!named.isEmpty()) {
      int more = otherSpellings.size() - named.size();
      notes.accept(
          role
              + " ids that differ only in letter case, Unicode form or a last full stop stay apart: "
              + String.join(", ", named)
              + (more > 0 ? String.format(Locale.ROOT, ", and %,d more", more) : ""));
    }
  }
}
