/** Applies files of events to tenants in this process, with no broker. */
@NullMarked
package dev.shortlist.cli.replay;

import org.jspecify.annotations.NullMarked;
