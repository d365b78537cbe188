/** The job's supported types that the server needs too, and that need no Flink. */
@NullMarked
package dev.shortlist.job;

import org.jspecify.annotations.NullMarked;
