/** The {@code shortlist} command. Each subcommand stands in the package of its feature. */
@NullMarked
package dev.shortlist.cli;

import org.jspecify.annotations.NullMarked;
