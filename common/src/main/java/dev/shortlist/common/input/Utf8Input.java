package dev.shortlist.common.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Undoes a file's compression and encoding, as its first bytes show them. */
public final class Utf8Input {
  private static final int HEAD_BYTES = 4;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\003\004", "a zip archive or a spreadsheet",
          "(\265/\375", "compressed with zstd",
          "\3757zX", "compressed with xz",
          "BZh9", "compressed with bzip2",
          "Obj\001", "an Avro container file",
          "PAR1", "a Parquet file");

  private Utf8Input() {}

  /**
   * The text of a table in UTF-8, read as {@code unmarked} unless its first bytes show an encoding.
   * UTF-8 is passed on unchecked; in other encodings, bytes that mean nothing become NUL. Closing
   * it leaves {@code raw} open.
   */
  public static InputStream table(InputStream raw, Charset unmarked) throws IOException {
    return of(raw, () -> {}, unmarked, "CSV");
  }

  /** The text in UTF-8, with any byte-order mark kept. Closing it leaves {@code raw} open. */
  static InputStream of(InputStream raw, Runnable beforeWait) throws IOException {
    return of(raw, beforeWait, UTF_8, "JSON");
  }

  private static InputStream of(InputStream raw, Runnable beforeWait, Charset unmarked, String form)
      throws IOException {
    PushbackInputStream in = new PushbackInputStream(new Source(raw, beforeWait), HEAD_BYTES);
    String head = head(in);
    if (head.startsWith("\037\213")) {
      in = new PushbackInputStream(new GZIPInputStream(in, BUFFER_BYTES), HEAD_BYTES);
      head = head(in);
    }
    String kind = NOT_TEXT.get(head);
    if (kind != null) {
      throw new IOException("is " + kind + "; give " + form + " text, plain or gzipped");
    }
    // JSON starts with two ASCII characters, so in UTF-16 it has two zeros. One is a stray NUL.
    boolean stray = form.equals("JSON") && head.matches("(?s)[^\0\376\377]*\0[^\0]*");
    Charset charset = stray ? UTF_8 : charsetOf(head);
    if (charset.equals(UTF_8) && !head.startsWith("\357\273\277")) {
      charset = unmarked;
    }
    return charset.equals(UTF_8) ? in : new Transcoded(in, charset);
  }

  private static String head(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }

  /** By the byte-order mark, or else by the zeros around JSON's first character (RFC 4627). */
  private static Charset charsetOf(String head) {
    if (head.matches("(?s)\0\0(\376\377|\0[^\0])")) {
      return Charset.forName("UTF-32BE");
    } else if (head.matches("(?s)(\377\376|[^\0]\0)\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (head.matches("(?s)(\376\377|\0[^\0]).*")) {
      return UTF_16BE;
    }
    return head.matches("(?s)(\377\376|[^\0]\0).*") ? UTF_16LE : UTF_8;
  }

  /** A stream that is read in blocks. */
  private abstract static class Blocks extends InputStream {
    @Override
    public abstract int read(byte[] into, int offset, int length) throws IOException;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }
  }

  private static final class Source extends Blocks {
    private final InputStream raw;
    private final Runnable beforeWait;

    Source(InputStream raw, Runnable beforeWait) {
      this.raw = raw;
      this.beforeWait = beforeWait;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (raw.available() == 0) {
        beforeWait.run();
      }
      return raw.read(into, offset, length);
    }

    /** Never 0, or GZIPInputStream would take a pause between a pipe's members for the end. */
    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Transcoded extends Blocks {
    private final Reader text;
    private final char[] chars = new char[BUFFER_BYTES];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Transcoded(InputStream in, Charset charset) {
      // Says nothing is available, so that the reader hands on what it has instead of waiting.
      InputStream unhurried =
          new Blocks() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
              return in.read(into, offset, length);
            }

            @Override
            public void close() throws IOException {
              in.close();
            }
          };
      // JSON allows a raw NUL nowhere, so bad input spoils its own event, and visibly.
      text =
          new InputStreamReader(
              unhurried,
              charset.newDecoder().onMalformedInput(CodingErrorAction.REPLACE).replaceWith("\0"));
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!pending.hasRemaining()) {
        int count = text.read(chars, 0, chars.length - 1);
        if (count < 0) {
          return -1;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          chars[count++] = (char) Math.max(0, text.read());
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
