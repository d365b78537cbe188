package dev.shortlist.cli.report;

import dev.shortlist.evaluation.LearnerReport;
import dev.shortlist.evaluation.LogReport;
import dev.shortlist.evaluation.TenantReport;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The page of {@code evaluate --html}. Its size does not grow with tenants, items or rounds. */
public final class HtmlReport {
  private static final int MOST_CHARTED = 10;
  private static final int MOST_LISTED = 200;

  private HtmlReport() {}

  /**
   * Writes the page to a writer that encodes UTF-8, and leaves the writer open.
   *
   * @param ofAll what is left out of the whole input
   * @param ofTenant what is left out for the tenant with a name
   */
  public static void write(
      List<TenantReport> tenants, LeftOut ofAll, Function<String, LeftOut> ofTenant, Writer out)
      throws IOException {
    ReportPage page = new ReportPage("Shortlist evaluation");
    List<TenantReport> busiest =
        tenants.stream()
            .sorted(Comparator.comparingInt(TenantReport::allRounds).reversed())
            .toList();
    if (busiest.isEmpty()) {
      page.headline("There were no tenants to evaluate.", ofAll);
    } else if (busiest.size() > 1) {
      overview(busiest.stream().map(Standings::new).toList(), ofAll, page);
    }
    for (int i = 0; i < Math.min(MOST_CHARTED, busiest.size()); i++) {
      new TenantSection(busiest.get(i), ofTenant.apply(busiest.get(i).tenant()), page).add("t" + i);
    }
    page.write(out);
  }

  private static void overview(List<Standings> tenants, LeftOut leftOut, ReportPage page) {
    page.headline(headline(tenants), leftOut);
    if (tenants.size() > MOST_CHARTED) {
      page.paragraph(
          "The %d tenants with the most rounds are charted%s. evaluate --json reports on all."
              .formatted(
                  MOST_CHARTED,
                  tenants.size() > MOST_LISTED ? ", and " + MOST_LISTED + " are listed" : ""));
    }
    List<Standings> listed = tenants.subList(0, Math.min(MOST_LISTED, tenants.size()));
    boolean logs = listed.stream().anyMatch(one -> one.tenant().log() != null);
    List<String> columns =
        new ArrayList<>(
            List.of(
                "Tenant", "Learner", "Share of F*", "Against best rival", "F* a round", "Rounds"));
    if (logs) {
      columns.add(1, "Against logged shelf (95% interval)");
    }
    List<List<String>> rows = new ArrayList<>();
    for (Standings one : listed) {
      List<String> row = new ArrayList<>(row(one, rows.size()));
      LogReport log = one.tenant().log();
      if (logs) {
        row.add(1, log == null ? Wording.MISSING : new LogFindings(log).brief());
      }
      rows.add(row);
    }
    page.markup("<div class=\"overview\">" + Table.html("Tenants", columns, rows) + "</div>");
  }

  private static String headline(List<Standings> tenants) {
    List<Standings> scored =
        tenants.stream().filter(one -> one.scored() && one.tenant().optimum().value() > 0).toList();
    if (scored.isEmpty()) {
      return tenants.stream().anyMatch(one -> one.tenant().log() != null)
          ? "The estimates from each tenant’s clicks are below."
          : "None of the " + Wording.count(tenants.size(), "tenant") + " has a reward to compare.";
    }
    List<String> leads = scored.stream().map(one -> one.lead().label()).distinct().toList();
    double[] shares = scored.stream().mapToDouble(one -> one.lead().share()).sorted().toArray();
    double median = (shares[(shares.length - 1) / 2] + shares[shares.length / 2]) / 2;
    List<Boolean> wins =
        scored.stream()
            .flatMap(
                one -> one.rival().map(rival -> one.score(one.lead()) > one.score(rival)).stream())
            .toList();
    return "Over %s%s, %s earned a median %s of the hindsight optimum%s."
        .formatted(
            Wording.count(scored.size(), "tenant"),
            scored.size() < tenants.size() ? " with rewards to earn" : "",
            leads.size() == 1
                ? Wording.escape(Wording.learner(leads.get(0)))
                : "the learners below",
            Wording.percent(median),
            wins.isEmpty()
                ? ""
                : ", and beat the best rival on "
                    + Wording.count(wins.stream().filter(won -> won).count())
                    + " of "
                    + Wording.count(wins.size()));
  }

  private static List<String> row(Standings standings, int place) {
    TenantReport tenant = standings.tenant();
    String name = Wording.escape(tenant.tenant());
    String link = place < MOST_CHARTED ? "<a href=\"#t" + place + "\">" + name + "</a>" : name;
    String rounds = Wording.count(tenant.allRounds());
    if (!standings.scored()) {
      return List.of(
          link, Wording.MISSING, Wording.MISSING, Wording.MISSING, Wording.MISSING, rounds);
    }
    LearnerReport lead = standings.lead();
    return List.of(
        link,
        Wording.escape(Wording.learner(lead.label())),
        standings.share(lead),
        standings.signedGain(lead),
        (tenant.optimum().exact() ? "" : "≤ ") + Wording.number(tenant.optimum().value()),
        rounds);
  }
}
