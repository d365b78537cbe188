package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.Optimum;
import dev.shortlist.evaluation.TenantReport;
import dev.shortlist.evaluation.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One tenant's part of the report: headline, table, charts and timelines. */
final class TenantSection {
  private static final int MOST_WINDOWS = 40;

  private final TenantReport tenant;
  private final Standings standings;
  private final LeftOut leftOut;
  private final ReportPage page;

  TenantSection(TenantReport tenant, LeftOut leftOut, ReportPage page) {
    this.tenant = tenant;
    this.standings = new Standings(tenant);
    this.leftOut = leftOut;
    this.page = page;
  }

  void add(String id) {
    LogReport log = tenant.log();
    page.markup("<section id=\"" + id + "\"><h2 class=\"tenant\">Tenant <bdi>")
        .markup(
            Wording.escape(tenant.tenant())
                + "</bdi> · "
                + Wording.count(tenant.allRounds(), "round")
                + "</h2>");
    if (log == null || tenant.rounds() > 0) {
      rewards();
    } else if (tenant.outcomesLeftOut() > 0) {
      notes();
    }
    if (log != null) {
      LogSection.add(log, leftOut, page);
      if (tenant.rounds() == 0) {
        LagFindings.lines(tenant).forEach(page::paragraph);
      }
    }
    page.markup("</section>\n");
  }

  private void rewards() {
    page.headline(standings.headline(standings::marked), leftOut);
    if (tenant.context() != null) {
      page.paragraph(ContextFindings.ofRewards(tenant.context()));
    }
    if (standings.scored()) {
      page.markup("<p>" + standings.winner() + optimum() + "</p>\n");
      LagFindings.lines(tenant).forEach(page::paragraph);
      table();
    }
    notes();
    if (standings.scored()) {
      charts();
      timelines();
    }
  }

  private String optimum() {
    Optimum optimum = tenant.optimum();
    return "The optimum F* is the most that a fixed choice could have earned, knowing every reward"
        + " in advance: "
        + (optimum.exact() ? "" : "between " + Wording.number(optimum.lower()) + " and ")
        + Wording.number(optimum.value())
        + " a round."
        + (standings.ranked().stream().anyMatch(learner -> learner.share() > 1.0005)
            ? " A learner can pass it by changing its set as the rewards change."
            : "");
  }

  private void table() {
    double longest =
        standings.ranked().stream().mapToDouble(LearnerReport::share).reduce(1, Math::max);
    List<String> columns =
        new ArrayList<>(
            List.of(
                "Learner",
                "Share of F*",
                "Against best rival",
                "Reward a round",
                "Regret a round",
                "Changes a round"));
    columns.addAll(TrafficColumns.of(standings.lead()).keySet());
    page.markup(
        Table.html(
            "Learners and rivals",
            columns,
            standings.ranked().stream().map(learner -> row(learner, longest)).toList()));
  }

  private List<String> row(LearnerReport learner, double longest) {
    String color = standings.colorClass(learner);
    String bar =
        "<span class=\"bar %s\"><i style=\"width:%s%%\"></i><u style=\"left:%s%%\"></u></span>"
            .formatted(
                color, Wording.position(learner.share() / longest), Wording.position(1 / longest));
    List<String> cells =
        new ArrayList<>(
            List.of(
                "<span class=\"key "
                    + color
                    + "\"><i></i>"
                    + Wording.escape(Wording.learner(learner.label()))
                    + "</span>",
                (tenant.optimum().value() > 0 ? bar : "")
                    + ("<b class=\"share\">" + standings.share(learner) + "</b>"),
                standings.signedGain(learner),
                Wording.beside(learner.mean(), tenant.optimum().value())
                    + (learner.seeds() > 1
                        ? " <small>± "
                            + Wording.beside(learner.deviation(), tenant.optimum().value())
                            + "</small>"
                        : ""),
                Wording.beside(learner.regret(), tenant.optimum().value()),
                Wording.beside(learner.changes(), 10)));
    TrafficColumns.of(learner).values().forEach(figure -> cells.add(Wording.beside(figure, 1)));
    return cells;
  }

  private void notes() {
    StringBuilder notes = new StringBuilder();
    if (standings.scored()) {
      int seeds = standings.lead().seeds();
      notes.append(
          seeds == 1 ? "One seed. " : "Means of " + seeds + " seeds, ± one standard deviation. ");
      if (standings.rival().isPresent()) {
        notes.append(
            "topN holds the items that earned most on their own, and forgets by its decay. ");
      }
      Traffic traffic = standings.lead().traffic();
      if (traffic != null) {
        notes
            .append("Hits and loads are per request. Net hits are hits less the loads of items")
            .append(" that none of the last 25 requests asked for. ")
            .append(traffic.bytes() == null ? "" : "Byte hits weigh each item by its cost. ");
      }
      standings
          .twinOfConfigured()
          .ifPresent(
              twin ->
                  notes.append(
                      "The configured learner ran as " + Wording.escape(twin.label()) + " did. "));
      for (LearnerReport learner : standings.charted()) {
        standings
            .hiding(learner)
            .ifPresent(
                first ->
                    notes
                        .append(Wording.escape(learner.label()) + " earned exactly what ")
                        .append(Wording.escape(first.label()) + " did, whose line hides it. "));
      }
    }
    if (!tenant.optimum().exact()) {
      notes.append("The table uses the upper bound on F*, and the charts the lower. ");
    }
    if (tenant.stretches() > 1) {
      notes
          .append("F* chooses anew in each of " + tenant.stretches())
          .append(" stretches under one constraint. ");
    }
    if (tenant.outcomesLeftOut() > 0) {
      notes
          .append("Left out: " + Wording.count(tenant.outcomesLeftOut(), "outcome event"))
          .append(", since an outcome does not say what another set would have earned. ");
    }
    for (TenantReport.Skipped skipped : tenant.skipped()) {
      notes
          .append("<br>" + Wording.escape(skipped.label()) + " did not run: ")
          .append(Wording.escape(skipped.reason()));
    }
    page.markup("<p class=\"note\">" + notes + "</p>\n");
  }

  private void charts() {
    Windows windows = new Windows(tenant.bucketEnds(), MOST_WINDOWS);
    double[] middles = windows.middles();
    double[] ends = tenant.bucketEnds().stream().mapToDouble(end -> end).toArray();
    long length = Math.round((double) tenant.rounds() / windows.count());
    String smoothed = length > 1 ? ", in spans of about " + Wording.count(length, "round") : "";
    LineChart reward = chart("Reward", "Earned a round" + smoothed);
    LineChart average = chart("Average reward so far", "Earned a round since the start");
    LineChart regret =
        chart("Regret", "What F* earned so far less what was earned; lower is better");
    LineChart changes = chart("Changes", "Items swapped a round" + smoothed);
    for (LearnerReport learner : standings.charted()) {
      reward.add(line(learner, middles, windows.gains(learner.rewardCurve())));
      average.add(
          line(learner, ends, perRound(learner.rewardCurve()))
              .spread(perRound(learner.spreadCurve())));
      regret.add(
          line(learner, ends, regret(learner))
              .spread(learner.spreadCurve().stream().mapToDouble(spread -> spread).toArray()));
      changes.add(line(learner, middles, windows.means(learner.changesCurve())));
    }
    reward.add(Series.of("F*", middles, windows.gains(tenant.optimumCurve())).reference());
    average.add(Series.of("F*", ends, perRound(tenant.optimumCurve())).reference());
    page.charts(reward, regret, average, changes);
  }

  private LineChart chart(String title, String subtitle) {
    return new LineChart(title, "Round", subtitle).fromZero().until(tenant.rounds());
  }

  private Series line(LearnerReport learner, double[] x, double[] y) {
    Series line = Series.of(learner.label(), x, y);
    return learner.label().equals(Standings.RANDOM)
        ? line.muted().dotted()
        : line.color(standings.color(learner));
  }

  private double[] perRound(List<Double> total) {
    return IntStream.range(0, total.size())
        .mapToDouble(b -> total.get(b) / tenant.bucketEnds().get(b))
        .toArray();
  }

  private double[] regret(LearnerReport learner) {
    return IntStream.range(0, tenant.bucketEnds().size())
        .mapToDouble(b -> tenant.optimumCurve().get(b) - learner.rewardCurve().get(b))
        .toArray();
  }

  private void timelines() {
    page.markup("<h3>Which items were chosen when</h3><p class=\"note\">The first seed’s run.")
        .markup(
            " The stronger the colour, the more of that time the item was in the set. The figure is its share of all rounds.</p>")
        .markup("<div class=\"charts timelines\">");
    for (LearnerReport learner : standings.charted()) {
      page.markup(Timeline.html(tenant, learner, standings.colorClass(learner)));
    }
    page.markup("</div>");
  }
}
