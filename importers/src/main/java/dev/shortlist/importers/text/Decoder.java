package dev.shortlist.importers.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.regex.Pattern;

/** Decodes a file line by line: as UTF-8, or else as the Windows-1252 that Excel saves. */
public final class Decoder {
  /** Stands for bytes that mean nothing. Unicode keeps it free for such a use. */
  public static final char BROKEN = '\uFFFF';

  private static final Charset WESTERN = Charset.forName("windows-1252");
  // Western words have an accent here and there. In other scripts, whole words are high bytes.
  private static final Pattern OTHER_SCRIPT =
      Pattern.compile(
          "[\\x81-\\x83\\x88\\x8d\\x8f\\x90\\x9d]|[\\xa1-\\xff]{4}"
              + "|(?<![A-Za-z\\x80-\\xff])[\\xa1-\\xff]{2,3}(?![A-Za-z\\x80-\\xff])");

  private final CharsetDecoder utf8 =
      UTF_8
          .newDecoder()
          .onMalformedInput(CodingErrorAction.REPLACE)
          .replaceWith(String.valueOf(BROKEN));
  private final Tally tally;
  private boolean mayBeWestern;
  private boolean western;

  Decoder(boolean mayBeWestern, Tally tally) {
    this.mayBeWestern = mayBeWestern;
    this.tally = tally;
  }

  /** Takes a line with one byte in each char. */
  public String decode(String raw, long line) throws CharacterCodingException {
    if (isAscii(raw)) {
      return raw;
    }
    byte[] bytes = raw.getBytes(ISO_8859_1);
    String text = utf8.decode(ByteBuffer.wrap(bytes)).toString();
    if (text.indexOf(BROKEN) < 0) {
      mayBeWestern &= western;
    } else if (OTHER_SCRIPT.matcher(raw).find()) {
      mayBeWestern = false;
    } else if (mayBeWestern) {
      if (!western) {
        tally.note(
            line, "is not UTF-8, so windows-1252 is assumed; if that is wrong, give --encoding");
      }
      western = true;
      return new String(bytes, WESTERN);
    }
    return text;
  }

  private static boolean isAscii(String raw) {
    for (int i = 0; i < raw.length(); i++) {
      if (raw.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }
}
