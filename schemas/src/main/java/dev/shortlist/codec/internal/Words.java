package dev.shortlist.codec.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;

/** Reads short ranges of bytes eight at a time, where a loop over each would mispredict its end. */
public final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long SALT = ThreadLocalRandom.current().nextLong();
  private static final long FACTOR = 0x9e3779b97f4a7c15L;

  private Words() {}

  /** Returns a hash that differs from run to run, so that no producer can aim ids at one bucket. */
  public static long hash(byte[] bytes, int from, int to) {
    return hash(SALT, bytes, from, to);
  }

  /** Returns the same hash on every machine. Tenants store it, so it never changes. */
  public static long hash(long seed, byte[] bytes, int from, int to) {
    long hash = fold(seed + to - from);
    int at = from;
    for (; to - at > Long.BYTES; at += Long.BYTES) {
      hash = fold(hash ^ (long) LONGS.get(bytes, at));
    }
    return fold(fold(hash ^ last(bytes, at, to)));
  }

  /** Returns whether two ranges of this length hold the same bytes. */
  public static boolean equal(byte[] a, int fromA, byte[] b, int fromB, int length) {
    long different = 0;
    int at = 0;
    for (; length - at > Long.BYTES; at += Long.BYTES) {
      different |= (long) LONGS.get(a, fromA + at) ^ (long) LONGS.get(b, fromB + at);
    }
    return different == 0
        && last(a, fromA + at, fromA + length) == last(b, fromB + at, fromB + length);
  }

  static boolean isAscii(byte[] bytes, int from, int to) {
    long bits = 0;
    int at = from;
    for (; to - at > Long.BYTES; at += Long.BYTES) {
      bits |= (long) LONGS.get(bytes, at);
    }
    return ((bits | last(bytes, at, to)) & 0x8080808080808080L) == 0;
  }

  /** Returns up to eight bytes, filled up with zeros. */
  private static long last(byte[] bytes, int from, int to) {
    if (from < to && from + Long.BYTES <= bytes.length) {
      return (long) LONGS.get(bytes, from) & (-1L >>> (Byte.SIZE * (Long.BYTES - (to - from))));
    }
    long word = 0;
    for (int at = to - 1; at >= from; at--) {
      word = word << Byte.SIZE | (bytes[at] & 0xff);
    }
    return word;
  }

  /** Both halves of a 128-bit product, so that each bit reaches all others. */
  private static long fold(long bits) {
    return bits * FACTOR ^ Math.multiplyHigh(bits, FACTOR);
  }
}
