package dev.shortlist.common.kafka;

/**
 * The keys of the current topic. A key is the tenant's name in UTF-8. From the second part of a set
 * on, {@link #MARK} and the part's number follow.
 */
public final class CurrentKeys {
  /** A byte that UTF-8 never holds. */
  public static final byte MARK = (byte) 0xFF;

  private CurrentKeys() {}

  /** Returns how many bytes of a key name the tenant. */
  public static int tenantBytes(byte[] key) {
    int length = 0;
    while (length < key.length && key[length] != MARK) {
      length++;
    }
    return length;
  }
}
