/** The HTTP front: current sets out, events in, and the live page. */
@NullMarked
package dev.shortlist.server;

import org.jspecify.annotations.NullMarked;
