// The words under the title: how far a tenant has come, why there is none, or how to make the first.
/* exported showWelcome, showSummary, showAbsence */
"use strict";

/** @param {Tenants} page */
function showWelcome({ tenants }) {
  if (tenants.length || inputById("tenant-search").value || tenantPager.after) {
    show("summary", quiet("Choose a tenant to see its shelf, what it earns, and why."));
    return;
  }
  const event = { tenant: "shop", configure: { size: 2, items: ["tea", "jam", "rye"], order: "best" } };
  const command = [
    `curl ${new URL("v1/events", location.href)}`,
    ...(token.value ? ['-H "Authorization: Bearer $(cat write.token)"'] : []),
    `-d '${JSON.stringify(event)}'`,
  ];
  show(
    "summary",
    quiet("There is no tenant yet. This makes one, which shows two of three products:"),
    element("pre", { class: "card" }, command.join(" \\\n  ")),
  );
}

/**
 * @param {Decision} decision
 * @param {Answer<Status>} status
 */
function showSummary(decision, { body, status, error }) {
  if (!body) {
    // A tenant that emits only changes may have gone far beyond its last decision.
    show(
      "summary",
      quiet(`Last decision in round ${whole(decision.round)} · earned ${amount(decision.totalEarned)} until then`),
      status === 501 && quiet(`History, lift and items are missing: ${error}.`),
    );
    return;
  }
  const { round, totalEarned, counts, observedLag, configure, spent } = body;
  show(
    "summary",
    quiet(
      `Round ${whole(round)} · earned ${amount(totalEarned)} in all`,
      spent !== undefined && ` · the set costs ${amount(spent)}`,
      typeof configure.budget === "number" && ` of a budget of ${amount(configure.budget)}`,
      counts.rejected > 0 && " · ",
      counts.rejected > 0 && element("span", { class: "bad" }, `${whole(counts.rejected)} rejected`),
    ),
    observedLag !== undefined &&
      counts.reward > 0 &&
      element(
        "p",
        { class: "notice" },
        `Sets seem to reach visitors ${whole(observedLag)} rounds late, but lag is ${whole(configure.lag ?? 0)}. Configure the real lag.`,
      ),
  );
}

/** @param {boolean} [wasRemoved] */
function showAbsence(wasRemoved) {
  const words = wasRemoved
    ? "This tenant was removed, or has expired. Its next event starts it afresh."
    : "No tenant has this name. Check the spelling, or wait a moment if its first event is on its way.";
  show("summary", element("p", { class: "notice" }, words));
}
