package dev.shortlist.importers.log;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The log of AWS's Application Load Balancer, or of the Classic one, which lacks its first field.
 */
final class LoadBalancerLog implements LogFormat {
  // Type, time, balancer, client, target, three durations, two statuses, bytes in and out, request.
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?:[a-z0-9]+ )?\\d{4}-\\d\\d-\\d\\dT\\S+(?: \\S+){6} (\\d{3}|-) \\S+ \\d+ (\\d+) \"([^\"]*)\"");
  private static final Pattern ORIGIN = Pattern.compile("(?<= )[a-z]+://[^/ ]*");

  @Override
  public String name() {
    return "the format of an AWS load balancer";
  }

  @Override
  public @Nullable Request read(String line) {
    Matcher entry = ENTRY.matcher(line);
    return entry.lookingAt()
        ? Request.ofLine(
            ORIGIN.matcher(entry.group(3)).replaceFirst(""), entry.group(1), entry.group(2))
        : null;
  }
}
