package dev.shortlist.cli.evaluate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.EvaluationPlan;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say who runs in an evaluation, and how often. */
public final class ContenderOptions {
  private static final String NUMBER_OR_BOOLEAN =
      "true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?";

  @Option(
      names = "--learner",
      paramLabel = "LEARNER",
      description =
          "A type such as oga, a type with parameters such as oma:eta=0.5,gamma=0.1 or meta:etas=0.1/1, a learner as JSON, configured for the tenant's own, greedy or greedy:window=200 for a batch job that solves anew every tenth round, or the caches lru, gdsf and s3fifo. Repeatable. Default: configured, auto, oga, oma, topN and random; for clicks, auto, thompson, topN and random. The Top-Ns and caches that suit a tenant always run as rivals.")
  private List<String> learners = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs per learner. Default: ${DEFAULT-VALUE}.")
  private int seeds = 5;

  @Option(
      names = "--rounding",
      paramLabel = "NAME",
      description = "The rounding for every learner. Default: the tenant's own.")
  private @Nullable String rounding;

  @Option(
      names = "--lag",
      paramLabel = "ROUNDS",
      description =
          "How many rounds pass before a set reaches the visitors, for every learner and rival. Default: the tenant's own; if it has none, a line says what a realistic lag would cost.")
  private @Nullable Integer lag;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /** Returns the plan, or refuses what could work on no tenant. */
  EvaluationPlan plan(TenantSettings settings) {
    if (seeds < 1) {
      throw misuse("--seeds is " + seeds + ", and must be at least 1");
    }
    if (rounding != null) {
      check("--rounding", "\"rounding\":" + quoted(rounding));
    }
    if (lag != null) {
      check("--lag", "\"lag\":" + lag);
    }
    return new EvaluationPlan(
        namedOr(EvaluationPlan.defaultContenders()),
        seeds,
        settings,
        /* rivals= */ true,
        /* quick= */ learners.isEmpty(),
        namedOr(EvaluationPlan.defaultLogContenders()),
        lag);
  }

  private List<Contender> namedOr(List<Contender> defaults) {
    return (learners.isEmpty()
            ? defaults.stream()
            : learners.stream().distinct().map(this::contender))
        .map(each -> each.withRounding(rounding))
        .toList();
  }

  /** Reads one {@code --learner} of another command. */
  public static Contender contender(CommandSpec command, String given) {
    ContenderOptions options = new ContenderOptions();
    options.spec = command;
    return options.contender(given);
  }

  private Contender contender(String given) {
    if (given.equals(Contender.configured().label())) {
      return Contender.configured();
    }
    String option = "--learner " + Text.quote(given);
    if (Contender.RIVALS.contains(given.split(":", 2)[0])) {
      return rival(option, given);
    }
    String json = given.strip().startsWith("{") ? given : toJson(option, given);
    return new Contender(given, check(option, "\"learner\":" + json).orElse(null), null);
  }

  /** Reads a type that no tenant has, and so none can check. */
  private Contender rival(String option, String given) {
    if (!given.matches("lru|gdsf|s3fifo|greedy(:window=[1-9]\\d{0,8})?")) {
      throw misuse(
          option
              + ": write lru, gdsf, s3fifo, greedy, or a number of rounds as in greedy:window=200");
    }
    String[] parts = given.split(":window=", 2);
    LearnerSettings.Builder learner = LearnerSettings.newBuilder().setType(parts[0]);
    return new Contender(
        given,
        learner.setWindow(parts.length == 1 ? null : Integer.valueOf(parts[1])).build(),
        null);
  }

  private String toJson(String option, String given) {
    String[] parts = given.split(":", 2);
    StringBuilder json = new StringBuilder("{\"type\":" + quoted(parts[0]));
    for (String parameter : parts.length == 1 ? new String[0] : parts[1].split(",", -1)) {
      String[] pair = parameter.split("=", 2);
      if (pair.length < 2) {
        throw misuse(option + ": write parameters as in oma:eta=0.5,gamma=0.1");
      }
      String name = pair[0].strip();
      String value =
          name.equals("etas")
              ? Arrays.stream(pair[1].split("/", -1))
                  .map(ContenderOptions::scalar)
                  .collect(Collectors.joining(",", "[", "]"))
              : scalar(pair[1]);
      json.append(',').append(quoted(name)).append(':').append(value);
    }
    return json + "}";
  }

  /**
   * Tries a field on a constraint that every learner and rounding takes, and returns its learner.
   */
  private Optional<LearnerSettings> check(String option, String field) {
    String json = "{\"configure\":{\"size\":1,\"items\":[\"a\",\"b\"]," + field + "}}";
    try {
      Event event = new EventCodec().decode(json.getBytes(UTF_8));
      if (new Tenant("trial", TenantSettings.standard()).apply(event)
          instanceof Result.Rejected rejected) {
        throw new InvalidRecordException(rejected.field(), rejected.reason());
      }
      return Optional.ofNullable(event.getConfigure().getLearner());
    } catch (InvalidRecordException e) {
      String inner = e.field().replaceFirst("^configure\\.?(learner\\.?)?", "");
      throw misuse(option + ": " + (inner + " " + e.reason()).strip());
    }
  }

  private static String scalar(String given) {
    String value = given.strip().replaceFirst("^\\.(?=\\d)", "0.");
    return value.matches(NUMBER_OR_BOOLEAN) ? value : quoted(value);
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private ParameterException misuse(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
