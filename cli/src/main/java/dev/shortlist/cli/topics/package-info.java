/** Sends events to a deployment's topic, and watches its decisions. */
@NullMarked
package dev.shortlist.cli.topics;

import org.jspecify.annotations.NullMarked;
