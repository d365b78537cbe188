package dev.shortlist.importers.log;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Common Log Format and its kin: a time in brackets, and later a quoted request line and its
 * status. Other fields, such as a list of forwarded addresses, may stand around them.
 */
final class CommonLog implements LogFormat {
  private static final Pattern TIME = Pattern.compile("\\[[^\\[\\]]{6,64}\\]");
  private static final Pattern REQUEST =
      Pattern.compile("\\s\"([^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+)\"\\s++(\\d{3}|-)(?!\\S)");

  @Override
  public String name() {
    return "the Common Log Format";
  }

  @Override
  public @Nullable Request read(String line) {
    Matcher time = TIME.matcher(line);
    Matcher request = REQUEST.matcher(line);
    return time.find() && request.find(time.end())
        ? Request.ofLine(request.group(1), request.group(2))
        : null;
  }
}
