/** The HTTP front: current sets out, events in, and the console. */
@NullMarked
package dev.shortlist.server;

import org.jspecify.annotations.NullMarked;
