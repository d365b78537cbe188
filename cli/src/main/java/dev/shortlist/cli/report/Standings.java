package dev.shortlist.cli.report;

import dev.shortlist.evaluation.Contender;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.TenantReport;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** How one tenant's learners compare, in words. */
public record Standings(TenantReport tenant) {
  static final String RANDOM = "random";
  static final String CONFIGURED = "configured";

  /** Whether there is anything to compare. */
  public boolean scored() {
    return tenant.rounds() > 0 && !tenant.learners().isEmpty();
  }

  /** The other learner whose run the configured one repeats exactly, if there is one. */
  Optional<LearnerReport> twinOfConfigured() {
    return named(CONFIGURED)
        .flatMap(
            own ->
                tenant.learners().stream()
                    .filter(other -> !other.label().equals(CONFIGURED))
                    .filter(other -> other.rewardCurve().equals(own.rewardCurve()))
                    .filter(other -> other.chosen().equals(own.chosen()))
                    .findFirst());
  }

  /** The learners in the order asked for, without the configured one where it is a repeat. */
  List<LearnerReport> learners() {
    boolean repeated = twinOfConfigured().isPresent();
    return tenant.learners().stream()
        .filter(learner -> !(repeated && learner.label().equals(CONFIGURED)))
        .toList();
  }

  /**
   * The learner of the headline: Shortlist if it ran, and else the first asked for. The best would
   * flatter the result.
   */
  public LearnerReport lead() {
    return learners().stream()
        .filter(learner -> Wording.isShortlist(learner.label()))
        .findFirst()
        .or(() -> twinOfConfigured().filter(twin -> !isBaseline(twin)))
        .or(() -> learners().stream().filter(learner -> !isBaseline(learner)).findFirst())
        .orElseGet(() -> learners().get(0));
  }

  /** The learners and every rival, the best first. */
  List<LearnerReport> ranked() {
    return Stream.concat(learners().stream(), tenant.rivals().stream())
        .sorted(Comparator.comparingDouble(this::score).reversed())
        .toList();
  }

  /** The learners and the best rival, with the two that the headline compares at the front. */
  List<LearnerReport> charted() {
    return Stream.of(Stream.of(lead()), rival().stream(), learners().stream())
        .flatMap(some -> some)
        .distinct()
        .toList();
  }

  /** An earlier learner with the very same rewards, whose line covers this one's. */
  Optional<LearnerReport> hiding(LearnerReport learner) {
    return charted().stream()
        .takeWhile(other -> !other.equals(learner))
        .filter(other -> other.mean() > 0 && other.rewardCurve().equals(learner.rewardCurve()))
        .findFirst();
  }

  private Optional<LearnerReport> named(String label) {
    return tenant.learners().stream().filter(learner -> learner.label().equals(label)).findFirst();
  }

  private static boolean isBaseline(LearnerReport learner) {
    return isRival(learner) || learner.label().equals(RANDOM);
  }

  private static boolean isRival(LearnerReport learner) {
    String type = learner.label().split(":", 2)[0];
    return type.equals("topN") || Contender.RIVALS.contains(type);
  }

  /**
   * The best Top-N, greedy or cache that ran, other than the lead: any weaker one would flatter.
   */
  public Optional<LearnerReport> rival() {
    LearnerReport lead = lead();
    return ranked().stream().filter(other -> isRival(other) && !other.equals(lead)).findFirst();
  }

  /** Whether it is a cache whose requests are worth their bytes. */
  public boolean countsBytes() {
    return tenant.learners().stream()
        .anyMatch(learner -> learner.traffic() != null && learner.traffic().earnsBytes());
  }

  /** What a cache is ranked by, in words. */
  String ratio() {
    return countsBytes() ? "net byte hit ratio" : "net hit ratio";
  }

  double score(LearnerReport learner) {
    return learner.score(tenant.rankedByNetHits());
  }

  /** A charted learner's place in the palette, whose second colour is kept for the best rival. */
  int color(LearnerReport learner) {
    Optional<LearnerReport> rival = rival();
    if (rival.filter(learner::equals).isPresent()) {
      return 1;
    }
    int place =
        charted().stream()
            .filter(other -> !other.label().equals(RANDOM))
            .filter(other -> rival.filter(other::equals).isEmpty())
            .toList()
            .indexOf(learner);
    return place % 6 == 0 ? 0 : place % 6 + 1;
  }

  String colorClass(LearnerReport learner) {
    return learner.label().equals(RANDOM) || !charted().contains(learner)
        ? "muted"
        : Series.colorClass(color(learner));
  }

  String share(LearnerReport learner) {
    return tenant.optimum().value() > 0 ? Wording.percent(learner.share()) : Wording.MISSING;
  }

  /** How far another learner is ahead of the best rival, as a share of a score above 0. */
  public OptionalDouble gain(LearnerReport learner) {
    return rival().filter(rival -> !rival.equals(learner) && score(rival) > 0).stream()
        .mapToDouble(rival -> score(learner) / score(rival) - 1)
        .findAny();
  }

  /** That gain, signed, for a table. */
  String signedGain(LearnerReport learner) {
    return gain(learner).stream()
        .mapToObj(gain -> (gain < 0 ? "−" : "+") + Wording.percent(Math.abs(gain)))
        .findAny()
        .orElse(Wording.MISSING);
  }

  /** The main finding, as plain text. */
  public String headline() {
    return headline(learner -> Wording.learner(learner.label()));
  }

  /** The main finding, with each learner named as the caller's medium needs. */
  String headline(Function<LearnerReport, String> name) {
    if (!scored()) {
      return tenant.rounds() == 0 ? "There were no rewards to score." : "No learner could run.";
    }
    if (tenant.optimum().value() <= 0) {
      return "There was nothing to earn: F* is 0.";
    }
    LearnerReport lead = lead();
    return "%s %s%s."
        .formatted(
            name.apply(lead),
            tenant.rankedByNetHits()
                ? "had a " + ratio() + " of " + Wording.percent(score(lead))
                : "earned "
                    + (tenant.optimum().exact() ? "" : "at least ")
                    + share(lead)
                    + " of the hindsight optimum",
            rival()
                .map(
                    rival ->
                        ", "
                            + against(
                                lead,
                                rival,
                                (isRival(lead) ? "the best other rival, " : "the best rival, ")
                                    + name.apply(rival)))
                .orElse(""));
  }

  /** Names the winner, as markup, where the headline's learner did not win. */
  String winner() {
    LearnerReport best = ranked().get(0);
    if (score(best) <= score(lead())) {
      return "";
    }
    return marked(best)
        + (tenant.rankedByNetHits()
            ? " had the best " + ratio() + ". "
            : " earned the most, " + share(best) + " of F*. ");
  }

  private String against(LearnerReport learner, LearnerReport rival, String name) {
    if (tenant.rankedByNetHits()) {
      return "against " + Wording.percent(score(rival)) + " for " + name;
    }
    double difference = learner.mean() - rival.mean();
    if (Math.abs(difference) <= 0.0005 * rival.mean()) {
      return "the same as " + name;
    }
    if (rival.mean() <= 0) {
      return "where " + name + ", earned nothing";
    }
    double standardError =
        Math.hypot(
            learner.deviation() / Math.sqrt(learner.seeds()),
            rival.deviation() / Math.sqrt(rival.seeds()));
    return Wording.percent(Math.abs(difference) / rival.mean())
        + (difference > 0 ? " more than " : " less than ")
        + name
        + (Math.abs(difference) < 2 * standardError ? ", which is within the seeds’ noise" : "");
  }

  String marked(LearnerReport learner) {
    return "<b class=\""
        + colorClass(learner)
        + "\">"
        + Wording.escape(Wording.learner(learner.label()))
        + "</b>";
  }
}
