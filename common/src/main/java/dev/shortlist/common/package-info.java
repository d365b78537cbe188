/** What the commands and the job share. None of it needs Flink, and none of it is API. */
@NullMarked
package dev.shortlist.common;

import org.jspecify.annotations.NullMarked;
