package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.Traffic;
import java.util.LinkedHashMap;
import java.util.Map;

/** The columns that a cache adds to a table of learners, for any medium. */
public final class TrafficColumns {
  private TrafficColumns() {}

  /** Returns a learner's figures by heading, in order. A shelf has none. */
  public static Map<String, Double> of(LearnerReport learner) {
    Map<String, Double> columns = new LinkedHashMap<>();
    Traffic traffic = learner.traffic();
    if (traffic != null) {
      columns.put("Hits", traffic.hits());
      columns.put("Loads", traffic.loads());
      columns.put("Net hits", traffic.net());
      if (traffic.bytes() != null) {
        columns.put("Byte hits", traffic.bytes().hits());
        columns.put("Net byte hits", traffic.bytes().net());
      }
    }
    return columns;
  }
}
