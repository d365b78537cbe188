package dev.shortlist.codec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Distinct ids, numbered from 0, each a range of UTF-8 bytes. */
public interface Names {
  int size();

  /** Returns the array that holds an id. Not to be changed. */
  byte[] bytes(int number);

  int from(int number);

  int to(int number);

  /** Returns an id's {@link Words#hash}. */
  default long hash(int number) {
    return Words.hash(bytes(number), from(number), to(number));
  }

  default String name(int number) {
    return new String(bytes(number), from(number), to(number) - from(number), UTF_8);
  }

  /** Returns a hash of an id that is the same on every machine, and so can be stored. */
  default long lastingHash(int number) {
    return Words.hash(0, bytes(number), from(number), to(number));
  }

  static long lastingHash(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return Words.hash(0, bytes, 0, bytes.length);
  }
}
