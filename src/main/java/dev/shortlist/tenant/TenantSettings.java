package dev.shortlist.tenant;

import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.schema.Configure;
import dev.shortlist.tenant.internal.machine.Selection;
import dev.shortlist.tenant.internal.reading.Configuration;
import dev.shortlist.tenant.internal.reading.EventReader;

/**
 * What all tenants of a job share.
 *
 * @param defaultConfigure the configuration of a tenant that was never given one
 * @param maxDecisionBytes the most that a decision and its key may take, in any format
 */
public record TenantSettings(Configure defaultConfigure, int maxDecisionBytes) {
  /** Fits into a stock Kafka broker's largest message. */
  public static final int DEFAULT_MAX_DECISION_BYTES = 1_000_000;

  private static final int LEAST_DECISION_BYTES = 32 * 1024;

  /** Throws {@link IllegalArgumentException} where no tenant could start from these. */
  public TenantSettings {
    if (maxDecisionBytes < LEAST_DECISION_BYTES) {
      throw new IllegalArgumentException(
          "--max-decision-bytes is "
              + maxDecisionBytes
              + "; give at least "
              + LEAST_DECISION_BYTES);
    }
    try {
      Selection.configured("", EventReader.read(defaultConfigure), null, 1, maxDecisionBytes);
    } catch (InvalidRecordException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Returns the settings for ten items of an open catalogue. */
  public static TenantSettings standard() {
    Configure configure = new Configure();
    configure.setSize(Configuration.DEFAULT_SIZE);
    configure.setBatch(1);
    return new TenantSettings(configure, DEFAULT_MAX_DECISION_BYTES);
  }
}
