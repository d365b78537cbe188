package dev.shortlist.job;

import java.util.List;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Words messages about settings so that they quote nothing that could be a secret. */
public final class Secrets {
  private Secrets() {}

  /**
   * Returns the parser's message. The parser would list every argument that it could not place,
   * among them the value of a misspelt option, so this names the first alone.
   */
  public static String messageOf(ParameterException misuse) {
    if (misuse instanceof UnmatchedArgumentException unknown) {
      List<String> unmatched = unknown.getUnmatched();
      if (unmatched.size() > 1 || unmatched.stream().anyMatch(text -> text.contains("="))) {
        String first = unmatched.get(0).split("=", 2)[0];
        return (first.startsWith("-") ? "Unknown option" : "Unmatched argument")
            + ": '"
            + first
            + "'";
      }
    }
    // It also quotes an option that stands where a value should, with all that is attached to it.
    return String.valueOf(misuse.getMessage()).replaceFirst("(?s)(but found '-[^=']*)=.*", "$1'");
  }
}
