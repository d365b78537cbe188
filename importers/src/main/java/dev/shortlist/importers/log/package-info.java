/** Reads servers' logs of requests, with one reader for each format. */
@NullMarked
package dev.shortlist.importers.log;

import org.jspecify.annotations.NullMarked;
