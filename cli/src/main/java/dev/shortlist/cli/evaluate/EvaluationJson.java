package dev.shortlist.cli.evaluate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortlist.cli.report.LogFindings;
import dev.shortlist.cli.report.Standings;
import dev.shortlist.evaluation.Estimate;
import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.Traffic;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A tenant's evaluation as one line of JSON. */
final class EvaluationJson {
  private static final JsonFactory JSON = new JsonFactory();

  private EvaluationJson() {}

  static String line(TenantReport report) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(line)) {
      // Escapes the control characters above ASCII too, which a terminal would obey.
      json.setHighestNonEscapedChar('~');
      json.writeStartObject();
      json.writeStringField("tenant", report.tenant());
      json.writeNumberField("rounds", report.rounds());
      json.writeNumberField("optimum", report.optimum().value());
      json.writeNumberField("optimumLower", report.optimum().lower());
      json.writeNumberField("optimumUpper", report.optimum().upper());
      json.writeBooleanField("optimumExact", report.optimum().exact());
      json.writeNumberField("stretches", report.stretches());
      json.writeNumberField("outcomesLeftOut", report.outcomesLeftOut());
      LogReport log = report.log();
      if (log != null && report.rounds() == 0) {
        estimates(json, log);
      } else {
        write(json, "learners", report.learners());
        skipped(json, report.skipped());
      }
      write(json, "rivals", report.rivals());
      headline(json, new Standings(report));
      if (log != null) {
        log(json, log, report.rounds() > 0);
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  private static void skipped(JsonGenerator json, List<TenantReport.Skipped> all)
      throws IOException {
    json.writeArrayFieldStart("skipped");
    for (TenantReport.Skipped skipped : all) {
      json.writeStartObject();
      json.writeStringField("learner", skipped.label());
      json.writeStringField("reason", skipped.reason());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void log(JsonGenerator json, LogReport log, boolean withEstimates)
      throws IOException {
    LogFindings findings = new LogFindings(log);
    json.writeObjectFieldStart("log");
    json.writeNumberField("visits", log.visits());
    json.writeNumberField("shownItems", Math.round(log.logged().matched()));
    json.writeNumberField("clicks", Math.round(log.logged().matchedClicks()));
    json.writeNumberField("withoutPropensity", log.withoutPropensity());
    estimate(json, log.logged());
    json.writeBooleanField("tellsApart", !log.behind().isEmpty());
    json.writeStringField("finding", findings.headline());
    json.writeArrayFieldStart("warnings");
    for (String warning : findings.warnings()) {
      json.writeString(warning);
    }
    json.writeEndArray();
    if (withEstimates) {
      estimates(json, log);
    }
    json.writeEndObject();
  }

  private static void estimates(JsonGenerator json, LogReport log) throws IOException {
    json.writeArrayFieldStart("learners");
    for (LogReport.Entry learner : log.learners()) {
      json.writeStartObject();
      json.writeStringField("learner", learner.label());
      json.writeNumberField("seeds", learner.seeds());
      estimate(json, learner.estimate());
      json.writeNumberField("effectiveSampleSize", learner.estimate().effectiveSampleSize());
      json.writeNumberField("matched", learner.estimate().matched());
      json.writeNumberField("matchedClicks", learner.estimate().matchedClicks());
      json.writeNumberField("support", learner.support());
      json.writeBooleanField("judged", learner.judged());
      json.writeEndObject();
    }
    json.writeEndArray();
    skipped(json, log.skipped());
  }

  private static void estimate(JsonGenerator json, Estimate estimate) throws IOException {
    if (estimate.matched() > 0) {
      json.writeNumberField("estimate", estimate.value());
      json.writeFieldName("interval");
      json.writeArray(new double[] {estimate.low(), estimate.high()}, 0, 2);
    }
  }

  private static void headline(JsonGenerator json, Standings standings) throws IOException {
    Optional<LearnerReport> rival = standings.scored() ? standings.rival() : Optional.empty();
    if (rival.isEmpty()) {
      return;
    }
    json.writeObjectFieldStart("headline");
    json.writeStringField("learner", standings.lead().label());
    json.writeStringField("rival", rival.get().label());
    json.writeStringField("by", standings.tenant().rankedByNetHits() ? "netHits" : "mean");
    OptionalDouble gain = standings.gain(standings.lead());
    if (gain.isPresent()) {
      json.writeNumberField("gain", gain.getAsDouble());
    }
    json.writeEndObject();
  }

  private static void write(JsonGenerator json, String field, List<LearnerReport> learners)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (LearnerReport learner : learners) {
      write(json, learner);
    }
    json.writeEndArray();
  }

  private static void write(JsonGenerator json, LearnerReport learner) throws IOException {
    json.writeStartObject();
    json.writeStringField("learner", learner.label());
    json.writeNumberField("seeds", learner.seeds());
    json.writeNumberField("mean", learner.mean());
    json.writeNumberField("deviation", learner.deviation());
    json.writeNumberField("share", learner.share());
    json.writeNumberField("regret", learner.regret());
    json.writeNumberField("changes", learner.changes());
    Traffic traffic = learner.traffic();
    if (traffic != null) {
      json.writeNumberField("hits", traffic.hits());
      json.writeNumberField("loads", traffic.loads());
      json.writeNumberField("netHits", traffic.net());
    }
    json.writeEndObject();
  }
}
