/** What the job and the clients of its topics must agree on. */
@NullMarked
package dev.shortlist.common.kafka;

import org.jspecify.annotations.NullMarked;
