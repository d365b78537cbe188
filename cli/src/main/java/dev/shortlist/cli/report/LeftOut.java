package dev.shortlist.cli.report;

import java.util.ArrayList;
import java.util.List;

/**
 * The input that counts in no figure, which every report shows beside its headline.
 *
 * @param uncounted in words, the retries and lost clicks of all tenants; empty if there are none
 */
public record LeftOut(RejectedInput rejections, String uncounted) {
  /** Returns a warning and then its details, or nothing if all of the input counts. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(rejections.lines());
    if (!uncounted.isEmpty()) {
      lines.add("Not counted, in the whole input: " + uncounted + ".");
    }
    return lines;
  }
}
