package dev.shortlist.common.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/**
 * The keys of the current topic and the snapshot topic. A key is the tenant's name in UTF-8. From
 * the second part on, {@link #MARK} and the part's number follow.
 */
public final class CurrentKeys {
  /** A byte that UTF-8 never holds. */
  public static final byte MARK = (byte) 0xFF;

  private CurrentKeys() {}

  /** Returns the key of one of a tenant's parts, which count from 1. */
  public static byte[] of(String tenant, int part) {
    ByteArrayOutputStream key = new ByteArrayOutputStream();
    key.writeBytes(tenant.getBytes(UTF_8));
    if (part > 1) {
      key.write(MARK);
      key.writeBytes(Integer.toString(part).getBytes(UTF_8));
    }
    return key.toByteArray();
  }

  /** Returns how many bytes of a key name the tenant. */
  public static int tenantBytes(byte[] key) {
    int length = 0;
    while (length < key.length && key[length] != MARK) {
      length++;
    }
    return length;
  }
}
