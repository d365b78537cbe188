package dev.shortlist.job.internal.kafka;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out what a refused commit means.
 *
 * <p>A restore commits its checkpoint's transactions again. The broker refuses one that it has
 * aborted, but also one that was committed before and whose id has since been reused or forgotten.
 * Flink's committer logs the first two alike, and fails for ever on the third.
 */
public final class CheckedCommitter implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(CheckedCommitter.class);

  private final Committer<KafkaCommittable> committer;
  private final Properties client;
  private final Counter lost;
  private final Counter unverified;

  public CheckedCommitter(
      Committer<KafkaCommittable> committer, Properties client, MetricGroup metrics) {
    this.committer = committer;
    this.client = client;
    MetricGroup group = metrics.addGroup("shortlist");
    lost = group.counter("lostTransactions");
    unverified = group.counter("unverifiedTransactions");
  }

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<KafkaCommittable> request : requests) {
      var attempt = new Attempt(request, new ArrayList<>());
      committer.commit(List.of(attempt));
      for (Throwable refusal : attempt.refusals()) {
        if (isLost(request.getCommittable())) {
          lost.inc();
          LOG.error(
              "Output was lost: Kafka aborted the transaction {} before the job could commit it."
                  + " One checkpoint's records are missing from its topic, but nothing that was learned."
                  + " Raise --transaction-timeout above the longest outage; docs/operations.md tells how to recover.",
              request.getCommittable().getTransactionalId());
          request.signalFailedWithKnownReason(refusal);
        } else {
          request.signalAlreadyCommitted();
        }
      }
    }
  }

  @Override
  public void close() throws Exception {
    committer.close();
  }

  private boolean isLost(KafkaCommittable refused) throws IOException, InterruptedException {
    if (refused.getProducer().isPresent()) {
      // It was not restored, so no earlier run can have committed it.
      return true;
    }
    String id = refused.getTransactionalId();
    try (Admin admin = Admin.create(client)) {
      TransactionDescription now = admin.describeTransactions(List.of(id)).description(id).get();
      if (now.state() == TransactionState.ONGOING) {
        // A later transaction of the failed run. The restored writer spares it for its id
        // (FLINK-40626), and it would hold back consumers until it times out.
        admin.fenceProducers(List.of(id)).all().get();
      }
      if (now.producerId() != refused.getProducerId()) {
        cannotVerify(id, "the id has a new producer");
      } else if (wasAborted(refused, now)) {
        return true;
      } else {
        LOG.info("The transaction {} needs no second commit; its refusal is harmless.", id);
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RetriableException) {
        throw new IOException("cannot ask Kafka about the transaction " + id, e);
      }
      cannotVerify(id, String.valueOf(e.getCause()));
    }
    return false;
  }

  /**
   * A timeout aborts at the next epoch. Before Kafka 4, so does a failing task that had committed
   * and then reused the id; but that transaction is young. Half the timeout allows for the clocks.
   */
  private static boolean wasAborted(KafkaCommittable refused, TransactionDescription now) {
    int epochsSince = now.producerEpoch() - refused.getEpoch();
    long age = System.currentTimeMillis() - now.transactionStartTimeMs().orElse(0);
    return switch (now.state()) {
      case PREPARE_ABORT, COMPLETE_ABORT ->
          epochsSince == 0 || (epochsSince == 1 && age > now.transactionTimeoutMs() / 2);
      default -> false;
    };
  }

  private void cannotVerify(String id, String reason) {
    unverified.inc();
    LOG.warn(
        "Kafka no longer knows the restored transaction {} ({}), so the job goes on without it."
            + " After `flink stop` it was committed, and nothing is lost."
            + " After a crash, one checkpoint's output may be missing."
            + " If Flink has just logged that \"data has been potentially lost\", it means no more than this.",
        id,
        reason);
  }

  /** Holds back the broker's refusal, and passes on every other outcome. */
  private record Attempt(CommitRequest<KafkaCommittable> request, List<Throwable> refusals)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable failure) {
      refusals.add(failure);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable failure) {
      if (getCommittable().getProducer().isEmpty()
          && ExceptionUtils.findThrowable(failure, InvalidPidMappingException.class).isPresent()) {
        refusals.add(failure);
      } else {
        request.signalFailedWithUnknownReason(failure);
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable committable) {
      request.updateAndRetryLater(committable);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
