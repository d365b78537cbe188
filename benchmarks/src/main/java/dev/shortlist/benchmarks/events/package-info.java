/** What one event costs, from its usual size to its limit. */
@NullMarked
package dev.shortlist.benchmarks.events;

import org.jspecify.annotations.NullMarked;
