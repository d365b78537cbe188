/**
 * Incremental checkpoints for tenants on the heap, which Flink's hashmap backend writes whole each
 * time.
 *
 * <p>Flink's changelog backend would do that too. But a job on it cannot be restored without
 * claiming the savepoint (FLINK-38307), which Flink then deletes; its checkpoints cannot be moved,
 * as the folder of {@code local} can; and it still writes all state at once, every few minutes.
 *
 * <p>A checkpoint here is a row of files, each an {@link
 * dev.shortlist.job.internal.checkpoint.Increment} on those before it. {@link
 * dev.shortlist.job.internal.checkpoint.Increments} decides what goes into the next file, and which
 * old ones it no longer needs. They are Flink's <em>shared state</em>, as RocksDB's files are, so
 * the job manager deletes them. {@link dev.shortlist.job.internal.checkpoint.HeapBackend} reads
 * them at a restore. Savepoints are Flink's own.
 */
@NullMarked
package dev.shortlist.job.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
