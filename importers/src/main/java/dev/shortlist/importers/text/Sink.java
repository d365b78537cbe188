package dev.shortlist.importers.text;

import java.util.function.Supplier;

/** Where an import's results go. */
public interface Sink {
  /** Takes one event as a line of JSON. */
  void event(String json);

  /** Takes a remark for the user, such as what was left out. It is safe to print. */
  void note(String remark);

  /** Called often; the status is worked out only when it is shown. */
  void progress(Supplier<String> status);
}
