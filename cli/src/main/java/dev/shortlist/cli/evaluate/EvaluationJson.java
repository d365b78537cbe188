package dev.shortlist.cli.evaluate;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.shortlist.cli.report.ContextFindings;
import dev.shortlist.cli.report.LagFindings;
import dev.shortlist.cli.report.LeftOut;
import dev.shortlist.cli.report.LogFindings;
import dev.shortlist.cli.report.RejectedInput;
import dev.shortlist.cli.report.Standings;
import dev.shortlist.evaluation.ContextReport;
import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.LagReport;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Lift;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.Traffic;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** A tenant's evaluation as one line of JSON. */
final class EvaluationJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private EvaluationJson() {}

  static String line(TenantReport report, LeftOut leftOut) {
    StringWriter line = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(line)) {
      // Escapes the control characters above ASCII too, which a terminal would obey.
      out.setHighestNonEscapedChar('~').writeTree(tree(report, leftOut));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  private static ObjectNode tree(TenantReport report, LeftOut leftOut) {
    ObjectNode json = JSON.createObjectNode();
    json.put("tenant", report.tenant())
        .put("rounds", report.rounds())
        .put("optimum", report.optimum().value())
        .put("optimumLower", report.optimum().lower())
        .put("optimumUpper", report.optimum().upper())
        .put("optimumExact", report.optimum().exact())
        .put("stretches", report.stretches())
        .put("outcomesLeftOut", report.outcomesLeftOut());
    LogReport log = report.log();
    if (log != null && report.rounds() == 0) {
      estimates(json, log);
    } else {
      learners(json.putArray("learners"), report.learners());
      skipped(json.putArray("skipped"), report.skipped());
    }
    learners(json.putArray("rivals"), report.rivals());
    headline(json, new Standings(report));
    if (log != null) {
      log(json.putObject("log"), log, report.rounds() > 0);
    }
    LagReport lag = report.lag();
    if (lag != null) {
      lag(json.putObject("lag"), report, lag);
    }
    if (report.context() != null) {
      context(json.putObject("context"), report.context());
    }
    if (leftOut.rejections().count() > 0) {
      rejected(json.putObject("rejected"), leftOut.rejections());
    }
    if (!leftOut.uncounted().isEmpty()) {
      json.put("uncounted", leftOut.uncounted());
    }
    return json;
  }

  private static void rejected(ObjectNode json, RejectedInput rejections) {
    json.put("count", rejections.count())
        .put("events", rejections.events())
        .put("share", rejections.share());
    ArrayNode causes = json.putArray("causes");
    for (RejectedInput.Cause cause : rejections.causes()) {
      causes.addObject().put("place", cause.place()).put("reason", cause.reason());
    }
  }

  private static void context(ObjectNode json, ContextReport<Double> context) {
    json.put("personal", context.personal()).put("shared", context.shared());
    ContextFindings.gain(context.personal(), context.shared())
        .ifPresent(gain -> json.put("gain", gain));
    json.put("finding", ContextFindings.ofRewards(context));
  }

  private static void context(
      ObjectNode json, LogReport log, ContextReport<LogReport.Entry> context) {
    entry(json.putObject("personal"), context.personal());
    entry(json.putObject("shared"), context.shared());
    ContextFindings.gain(context.personal().estimate().value(), context.shared().estimate().value())
        .ifPresent(gain -> json.put("gain", gain));
    json.put("tellsApart", ContextFindings.tellsApart(context))
        .put("finding", ContextFindings.ofLog(log, context));
  }

  private static void lag(ObjectNode json, TenantReport report, LagReport lag) {
    json.put("rounds", lag.rounds()).put("supposed", lag.supposed());
    learners(json.putArray("late"), lag.late());
    if (lag.localLru() != null) {
      learner(json.putObject("localLru"), lag.localLru())
          .put("better", new LagFindings(report, lag).favoursLocalLru());
    }
    json.put("finding", String.join(" ", LagFindings.lines(report)));
  }

  private static void skipped(ArrayNode list, List<TenantReport.Skipped> all) {
    all.forEach(one -> list.addObject().put("learner", one.label()).put("reason", one.reason()));
  }

  private static void log(ObjectNode json, LogReport log, boolean withEstimates) {
    LogFindings findings = new LogFindings(log);
    json.put("visits", log.visits())
        .put("shownItems", Math.round(log.logged().matched()))
        .put("clicks", Math.round(log.logged().matchedClicks()))
        .put("withoutPropensity", log.withoutPropensity());
    estimate(json, log.logged());
    json.put("tellsApart", !log.behind().isEmpty())
        .put("finding", findings.headline() + findings.rivals().map(" "::concat).orElse(""));
    findings.warnings().forEach(json.putArray("warnings")::add);
    if (log.context() != null) {
      context(json.putObject("context"), log, log.context());
    }
    if (withEstimates) {
      estimates(json, log);
    }
  }

  private static void estimates(ObjectNode json, LogReport log) {
    ArrayNode list = json.putArray("learners");
    log.learners().forEach(learner -> entry(list.addObject(), learner));
    skipped(json.putArray("skipped"), log.skipped());
  }

  private static void entry(ObjectNode row, LogReport.Entry learner) {
    row.put("learner", learner.label()).put("seeds", learner.seeds());
    estimate(row, learner.estimate());
    row.put("effectiveSampleSize", learner.estimate().effectiveSampleSize())
        .put("matched", learner.estimate().matched())
        .put("matchedClicks", learner.estimate().matchedClicks())
        .put("support", learner.support())
        .put("judged", learner.judged());
    Lift lift = learner.lift();
    if (lift != null) {
      row.put("lift", lift.value()).putArray("liftInterval").add(lift.low()).add(lift.high());
    }
  }

  private static void estimate(ObjectNode json, Estimate estimate) {
    if (estimate.matched() > 0) {
      json.put("estimate", estimate.value());
      json.putArray("interval").add(estimate.low()).add(estimate.high());
    }
  }

  private static void headline(ObjectNode json, Standings standings) {
    Optional<LearnerReport> rival = standings.scored() ? standings.rival() : Optional.empty();
    if (rival.isPresent()) {
      ObjectNode headline = json.putObject("headline");
      headline
          .put("learner", standings.lead().label())
          .put("rival", rival.get().label())
          .put(
              "by",
              !standings.tenant().rankedByNetHits()
                  ? "mean"
                  : standings.countsBytes() ? "netByteHits" : "netHits");
      standings.gain(standings.lead()).ifPresent(gain -> headline.put("gain", gain));
    }
  }

  private static void learners(ArrayNode list, List<LearnerReport> learners) {
    learners.forEach(learner -> learner(list.addObject(), learner));
  }

  private static ObjectNode learner(ObjectNode row, LearnerReport learner) {
    row.put("learner", learner.label())
        .put("seeds", learner.seeds())
        .put("mean", learner.mean())
        .put("deviation", learner.deviation())
        .put("share", learner.share())
        .put("regret", learner.regret())
        .put("changes", learner.changes());
    Traffic traffic = learner.traffic();
    if (traffic != null) {
      row.put("hits", traffic.hits()).put("loads", traffic.loads()).put("netHits", traffic.net());
      Traffic bytes = traffic.bytes();
      if (bytes != null) {
        row.put("byteHits", bytes.hits())
            .put("byteLoads", bytes.loads())
            .put("netByteHits", bytes.net());
      }
    }
    return row;
  }
}
