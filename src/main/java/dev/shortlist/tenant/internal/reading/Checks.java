package dev.shortlist.tenant.internal.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Spelling;
import dev.shortlist.codec.Text;
import dev.shortlist.reward.RewardBuilder;
import dev.shortlist.tenant.internal.catalogue.Ids;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The limits on single values, and the wording of a refusal. */
final class Checks {

  private Checks() {}

  static InvalidRecordException refuse(String field, String reason) {
    return new InvalidRecordException(field, reason);
  }

  /** Runs a reader of one field, and puts the field's name before the paths in its refusals. */
  static <T> T inside(String field, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InvalidRecordException e) {
      throw under(field, e);
    }
  }

  /** Reads each element of a list that may be absent. Paths are built only for a refusal. */
  static <T> void each(String field, @Nullable List<T> list, Consumer<T> reader) {
    if (list == null) {
      return;
    }
    int index = 0;
    try {
      for (T element : list) {
        reader.accept(required("", element));
        index++;
      }
    } catch (InvalidRecordException e) {
      throw under(field + "[" + index + "]", e);
    } catch (RewardBuilder.TooLargeException e) {
      throw refuse(field + "[" + index + "]", String.valueOf(e.getMessage()));
    }
  }

  static <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw refuse(field, "is missing");
    }
    return value;
  }

  static boolean isAmount(@Nullable Double value) {
    return value != null && value >= 0 && value <= RewardBuilder.MAX_MAGNITUDE;
  }

  /** Returns a number from 0 to 1e100, without the sign of a negative zero. */
  static double amount(String field, @Nullable Double value) {
    if (value == null || !isAmount(value)) {
      throw refuse(field, "is " + value + "; give a number from 0 to 1e100");
    }
    return value + 0.0;
  }

  static double[] amounts(String field, List<Double> values) {
    DoubleArrayList amounts = new DoubleArrayList(values.size());
    each(field, values, value -> amounts.add(amount("", value)));
    return amounts.toDoubleArray();
  }

  static int atLeast(String field, int value, int least) {
    if (value < least) {
      throw refuse(field, "is " + value + "; give at least " + least);
    }
    return value;
  }

  /** Returns a number within its bounds, or a default where it was left out. */
  static int within(String field, @Nullable Integer value, int otherwise, int least, int most) {
    if (value != null && (value < least || value > most)) {
      throw refuse(field, "is " + value + "; give " + least + " to " + most);
    }
    return value == null ? otherwise : value;
  }

  /** Returns the UTF-8 of an id that is neither empty nor too long. */
  static byte[] id(String field, @Nullable String id) {
    byte[] bytes = required(field, id).getBytes(UTF_8);
    if (bytes.length == 0) {
      throw refuse(field, "has an empty id; give at least one character");
    }
    if (bytes.length > Ids.MAX_ID_BYTES) {
      throw refuse(
          field, "has an id of " + bytes.length + " bytes; the limit is " + Ids.MAX_ID_BYTES);
    }
    return bytes;
  }

  /** Returns what a name stands for, or suggests the name that was meant. */
  static <T> T oneOf(String field, String name, Map<String, T> known) {
    T value = known.get(name);
    if (value == null) {
      Set<String> names = new TreeSet<>(known.keySet());
      String cure =
          Spelling.suggest(name, names)
              .map(meant -> "did you mean " + Text.quote(meant) + "?")
              .orElse("give one of " + String.join(", ", names));
      throw refuse(field, "is " + Text.quote(name) + "; " + cure);
    }
    return value;
  }

  /** Returns the path of a map's entry. */
  static String entry(String map, String key) {
    return map + "[" + Text.quote(key) + "]";
  }

  private static InvalidRecordException under(String field, InvalidRecordException e) {
    String rest = e.field();
    return refuse(
        rest.isEmpty() || rest.startsWith("[") ? field + rest : field + "." + rest, e.reason());
  }
}
