/** Clients of a broker, whose failures come as one clear message. */
@NullMarked
package dev.shortlist.server.kafka;

import org.jspecify.annotations.NullMarked;
