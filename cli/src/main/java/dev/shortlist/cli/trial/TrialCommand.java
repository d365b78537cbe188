package dev.shortlist.cli.trial;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.shortlist.cli.evaluate.ContenderOptions;
import dev.shortlist.cli.scenario.Dimensions;
import dev.shortlist.cli.scenario.Phases;
import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.LineOutput;
import dev.shortlist.common.input.EventFiles;
import dev.shortlist.evaluation.Contender;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.LearnerSettings;
import dev.shortlist.schema.Reward;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code shortlist trial}: runs learners in a {@link ClosedLoop}. */
@Command(
    name = "trial",
    showDefaultValues = true,
    description = {
      "Shows each learner's shelf to simulated visitors, and counts their clicks.",
      "Unlike generate's events, the clicks depend on what was shown."
    })
public final class TrialCommand implements Callable<Integer> {
  @Option(names = "--learner", paramLabel = "LEARNER", description = "As for evaluate. Repeatable.")
  private List<String> learners = List.of("auto", "thompson", "random");

  @Option(names = "--visits", paramLabel = "N", description = "Visitors in all.")
  private long visits = 40_000;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Visitors who see a shelf before the learner hears of them.")
  private int batch = 50;

  @Option(
      names = "--feedback",
      paramLabel = "EVENT",
      description = "impression (with its clicks) or outcome.")
  private ClosedLoop.Feedback feedback = ClosedLoop.Feedback.IMPRESSION;

  @Option(names = "--items", paramLabel = "N", description = "Items to choose from.")
  private int items = 70;

  @Option(names = "--size", paramLabel = "N", description = "Items to show.")
  private int size = 4;

  @Option(
      names = "--rates",
      paramLabel = "A,B",
      split = ",",
      description = "Each item's click rate is drawn from Beta(A, B).")
  private List<Double> rates = List.of(2.5, 60.0);

  @Option(
      names = "--attention",
      paramLabel = "P",
      split = ",",
      description =
          "Each place's chance of being seen, as in 1,0.5,0.3,0.2. The shelf is then in order.")
  private List<Double> attention = List.of();

  @Option(
      names = "--shifts",
      paramLabel = "N",
      description = "How often the rates are dealt anew, at even intervals.")
  private int shifts;

  @Option(
      names = "--kinds",
      paramLabel = "N",
      description =
          "Kinds of visitor, each with rates of its own and named in the context. auto then also runs with a shelf for each visitor.")
  private int kinds = 1;

  @Option(
      names = "--users",
      paramLabel = "FILE",
      description =
          "In place of rates: events from 'import ratings'. A visitor is one of their users, and clicks one of the shown items that they like. Their context counts as with --kinds.")
  private @Nullable String users;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same trial.")
  private long seed;

  @Option(
      names = "--events",
      description =
          "Print the first learner's events in place of the table: a click log, for evaluate or send.")
  private boolean printsEvents;

  @Option(names = "--json", description = "Print JSON, with the items' first rates.")
  private boolean json;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    LineOutput out = new LineOutput(spec.commandLine().getOut());
    try {
      ClosedLoop loop = new ClosedLoop(visits, batch, feedback);
      Visitors visitors = visitors();
      if (printsEvents) {
        LearnerSettings first = contender(learners.get(0)).learner();
        (visitors.areToldApartBy(first) ? loop.ranking() : loop)
            .print(visitors, first, seed, out::println);
      } else {
        Map<String, ClosedLoop.Score> scores = new LinkedHashMap<>();
        for (String label : learners) {
          LearnerSettings learner = contender(label).learner();
          if (visitors.areToldApartBy(learner)) {
            scores.put(label + " with context", loop.ranking().run(visitors, learner, seed));
          }
          scores.put(label, loop.run(visitors, learner, seed));
        }
        (json ? List.of(asJson(scores, visitors)) : asTable(scores)).forEach(out::println);
      }
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    out.flush();
    return ExitCode.OK;
  }

  private Contender contender(String learner) {
    return ContenderOptions.contender(spec, learner);
  }

  private Visitors visitors() {
    Dimensions dimensions = new Dimensions(items, size, false);
    if (users == null) {
      if (rates.size() != 2) {
        throw new IllegalArgumentException("--rates takes two numbers, as in 2.5,60");
      }
      LongFunction<IndependentClicks> ofSeed =
          own ->
              new IndependentClicks(
                  dimensions.ids(),
                  size,
                  rates.get(0),
                  rates.get(1),
                  attention,
                  new Phases(visits, shifts),
                  own);
      return kinds == 1 ? ofSeed.apply(seed) : new Kinds(kinds, ofSeed, seed);
    }
    if (Stream.of("--rates", "--attention", "--shifts", "--kinds")
        .anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
      throw new IllegalArgumentException(
          "--users takes the place of --rates, --attention, --shifts and --kinds; leave those out");
    }
    List<Reward> rewards = new ArrayList<>();
    List<@Nullable Map<String, List<String>>> contexts = new ArrayList<>();
    EventCodec codec = new EventCodec();
    EventFiles.read(
        List.of(users),
        raw -> {
          try {
            Event event = codec.decode(raw.json());
            if (event.getReward() != null) {
              rewards.add(event.getReward());
              contexts.add(event.getContext());
            }
          } catch (InvalidRecordException e) {
            throw new CommandException(
                raw.place() + ": " + Text.escape(String.valueOf(e.getMessage())), e);
          }
        });
    return new OneClick(rewards, contexts, dimensions);
  }

  private static List<String> asTable(Map<String, ClosedLoop.Score> scores) {
    List<String> lines =
        new ArrayList<>(List.of("learner                  clicks   share of the best shelf's"));
    scores.forEach(
        (learner, score) ->
            lines.add(
                String.format(
                    Locale.ROOT,
                    "%-20s %,10d   %.3f",
                    Text.escape(learner),
                    score.clicks(),
                    score.share())));
    return lines;
  }

  private static String asJson(Map<String, ClosedLoop.Score> scores, Visitors visitors) {
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode root = mapper.createObjectNode();
    ArrayNode rows = root.putArray("learners");
    scores.forEach(
        (learner, score) ->
            rows.addObject()
                .put("learner", learner)
                .put("clicks", score.clicks())
                .put("share", score.share()));
    if (visitors instanceof IndependentClicks independent) {
      root.set("rates", mapper.valueToTree(independent.rates(0)));
    }
    return root.toString();
  }
}
