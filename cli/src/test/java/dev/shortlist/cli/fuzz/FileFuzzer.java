package dev.shortlist.cli.fuzz;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.common.input.RawEvent;
import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Any file is cut into pieces in the order of its lines, or is refused with a reason. */
public final class FileFuzzer {
  private static final EventCodec CODEC = new EventCodec();

  private FileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    List<RawEvent> pieces = new ArrayList<>();
    System.setIn(new ByteArrayInputStream(input));
    try {
      EventFiles.read(List.of("-"), pieces::add);
    } catch (UncheckedIOException e) {
      Promises.checkReason(e.getMessage());
    }
    long line = 1;
    for (RawEvent piece : pieces) {
      Promises.check(piece.json().length > 0, "no piece is empty");
      // An array that never closes is reported last, at the line that opened it.
      Promises.check(piece.line() >= line || piece.json()[0] == '[', "lines do not fall");
      line = piece.line();
      try {
        CODEC.decode(piece.json());
      } catch (InvalidRecordException e) {
        Promises.checkReason(e.getMessage());
      }
    }
  }
}
