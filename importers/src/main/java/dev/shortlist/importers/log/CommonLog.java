package dev.shortlist.importers.log;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Common Log Format and its kin: a time in brackets, and later a quoted request line with its
 * status and size. Other fields, such as a list of forwarded addresses, may stand around them.
 */
final class CommonLog implements LogFormat {
  private static final Pattern TIME = Pattern.compile("\\[[^\\[\\]]{6,64}\\]");
  private static final Pattern REQUEST =
      Pattern.compile(
          "\\s\"([^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+)\"\\s++(\\d{3}|-)(?!\\S)\\s*+(\\S*+)\\s*+(\\S*+)");
  // Amazon S3 names its operation before the request, and puts an error code before the size.
  private static final Pattern S3 = Pattern.compile(" (?:REST|WEBSITE)\\.[A-Z]+\\.");

  @Override
  public String name() {
    return "the Common Log Format";
  }

  @Override
  public @Nullable Request read(String line) {
    Matcher time = TIME.matcher(line);
    Matcher request = REQUEST.matcher(line);
    if (!time.find() || !request.find(time.end())) {
      return null;
    }
    boolean isS3 = S3.matcher(line).region(time.end(), request.start()).find();
    return Request.ofLine(request.group(1), request.group(2), request.group(isS3 ? 4 : 3));
  }
}
