package dev.shortlist.importers.log;

import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.ByteCount;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Each object's newest size, for the requests whose answers do not tell it. */
public final class ObjectSizes {
  private static final Pattern GROUPED = Pattern.compile("\\d+[.,]\\d{3}");

  private final Map<String, Double> newest = new HashMap<>();

  /** The size of what the line just read asks for. Throws {@link LeftOut} if none is known. */
  public double of(String item, Request request, Lines lines) {
    double told =
        request.isAnsweredWhole() && !Cells.isMissing(request.size())
            ? ByteCount.read(request.size())
            : 0;
    if (Double.isNaN(told)) {
      throw LeftOut.unreadable(
          "requests whose size is no clear number of bytes",
          "size %s is no clear number of bytes; %s, or see --size-column"
              .formatted(Text.quote(request.size()), ByteCount.CURE));
    }
    Double known = told > 0 ? newest.put(item, told) : newest.get(item);
    if (told > 0) {
      if (GROUPED.matcher(request.size()).matches()) {
        lines.tally().remark(lines.number(), "sizes such as 5,000 or 5.000, read as whole bytes");
      }
      if (known != null && known != told) {
        lines.tally().remark(lines.number(), "requests that change their object's size");
      }
      return told;
    } else if (known == null) {
      throw LeftOut.because("requests that tell no size, for an object that has none yet");
    }
    lines.tally().remark(lines.number(), "requests that tell no size, given their object's last");
    return known;
  }
}
