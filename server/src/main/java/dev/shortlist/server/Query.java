package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Fields;

/** The parameters after a path's question mark. */
final class Query {
  private static final int USUAL_PAGE = 100;
  private static final int LONGEST_PAGE = 1_000;

  private final Fields fields;

  /** Throws a {@link Refusal} for a parameter that is not among these. */
  Query(Call call, String... known) {
    try {
      fields = Request.extractQueryParameters(call.request(), UTF_8);
    } catch (RuntimeException e) {
      throw new Refusal(400, "the query is not percent-encoded UTF-8; write % as %25");
    }
    for (Fields.Field field : fields) {
      if (!List.of(known).contains(field.getName())) {
        throw new Refusal(
            400,
            Text.quote(field.getName()) + " is no parameter; give " + String.join(", ", known));
      }
    }
  }

  /** Returns a parameter, which is empty if it was left out. */
  String text(String name) {
    return Objects.requireNonNullElse(fields.getValue(name), "");
  }

  int limit() {
    return number("limit", USUAL_PAGE, 1, LONGEST_PAGE);
  }

  int number(String name, int otherwise, int least, int most) {
    String given = fields.getValue(name);
    if (given == null) {
      return otherwise;
    }
    int number = given.matches("\\d{1,9}") ? Integer.parseInt(given) : -1;
    if (number < least || number > most) {
      throw new Refusal(
          400, "%s is %s; give %d to %d".formatted(name, Text.quote(given), least, most));
    }
    return number;
  }

  /** Returns a test of whether a name has {@code search} anywhere, in any case. */
  Predicate<String> search() {
    return Pattern.compile(
            text("search"), Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
        .asPredicate();
  }
}
