package dev.shortlist.server;

import java.io.IOException;

/** Answers one {@link Route}, on any thread. */
interface Endpoint {
  /** Returns the body, which is JSON unless it sets another type, or throws a {@link Refusal}. */
  byte[] answer(Call call) throws IOException, InterruptedException;
}
