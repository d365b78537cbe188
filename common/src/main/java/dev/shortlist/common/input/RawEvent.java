package dev.shortlist.common.input;

import dev.shortlist.codec.Text;

/**
 * What a file holds in the place of one event, and the line on which it starts. The bytes are UTF-8
 * JSON if the file is sound; {@code EventCodec.decode} says what is wrong with them if it is not.
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on once, and never compared.
public record RawEvent(String file, long line, byte[] json) {
  /** "file:line", safe to print. */
  public String place() {
    return Text.escape(file) + ":" + line;
  }
}
