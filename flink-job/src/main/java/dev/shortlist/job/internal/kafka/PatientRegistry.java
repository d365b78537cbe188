package dev.shortlist.job.internal.kafka;

import dev.shortlist.codec.SchemaRegistry;
import dev.shortlist.job.RegistryOptions;
import dev.shortlist.registry.RegistryException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks a registry until it answers.
 *
 * <p>It holds the task's thread, and so its checkpoints: to set an event aside would reorder its
 * tenant's events, and to reject it would lose a good one. Flink interrupts a task to cancel it.
 */
public final class PatientRegistry implements SchemaRegistry {
  /** Lets time pass. */
  interface Pause {
    void sleep(long millis) throws InterruptedException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(PatientRegistry.class);
  private static final long FIRST_PAUSE_MILLIS = 200;
  private static final long LONGEST_PAUSE_MILLIS = 15_000;

  private final SchemaRegistry registry;
  private final Pause pause;

  PatientRegistry(SchemaRegistry registry, Pause pause) {
    this.registry = registry;
    this.pause = pause;
  }

  /** Returns a client that waits an outage out, or null if no registry was given. */
  public static @Nullable SchemaRegistry of(RegistryOptions options) {
    SchemaRegistry client = options.client();
    return client == null ? null : new PatientRegistry(client, Thread::sleep);
  }

  @Override
  public Optional<Entry> find(int id) {
    return await(() -> registry.find(id));
  }

  @Override
  public Optional<Entry> find(int id, @Nullable String subject) {
    return await(() -> registry.find(id, subject));
  }

  @Override
  public Optional<Entry> find(UUID guid, @Nullable String subject) {
    return await(() -> registry.find(guid, subject));
  }

  @Override
  public Optional<List<Entry>> versions(String subject) {
    return await(() -> registry.versions(subject));
  }

  @Override
  public List<Entry> history(String subject) {
    return await(() -> registry.history(subject));
  }

  @Override
  public int register(String subject, String schema) {
    return await(() -> registry.register(subject, schema));
  }

  private <T> T await(Supplier<T> question) {
    for (long limit = FIRST_PAUSE_MILLIS; ; limit = Math.min(2 * limit, LONGEST_PAUSE_MILLIS)) {
      try {
        T answer = question.get();
        if (limit > FIRST_PAUSE_MILLIS) {
          LOG.info("The schema registry answers again");
        }
        return answer;
      } catch (RegistryException e) {
        if (e.isRefusal()) {
          throw e;
        }
        // At random, so that the subtasks do not all come back at once.
        long millis = ThreadLocalRandom.current().nextLong(limit / 2, limit);
        LOG.warn("Waiting {}ms to ask again: {}", millis, e.getMessage());
        sleep(millis);
      }
    }
  }

  private void sleep(long millis) {
    try {
      pause.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("cancelled while waiting for the schema registry");
    }
  }
}
