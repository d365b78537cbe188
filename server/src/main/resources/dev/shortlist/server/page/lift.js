// Shortlist against the hold-out. The verdict follows the interval, never the estimate alone.
/* exported showLift */
"use strict";

/** @param {Lift} lift */
function showLift({ estimate, interval, sinceRound, shortlist, holdout }) {
  const [style, verdict] = judge(interval);
  byId("proof").dataset.verdict = style;
  show(
    "lift",
    element("p", { class: "headline" }, element("strong", {}, estimate === null ? "–" : change(estimate)), " a visit"),
    element("p", { class: "verdict" }, verdict),
    quiet(interval ? `95% interval: ${change(interval[0])} to ${change(interval[1])}` : "Both arms need more visits."),
  );
  byId("gauge").hidden = !interval;
  if (interval) {
    const [low, high] = interval;
    const [left, right] = [Math.min(low, 0), Math.max(high, 0)];
    for (const [name, value] of Object.entries({ zero: 0, low, high, estimate: estimate ?? low })) {
      byId("gauge").style.setProperty(`--${name}`, `${6 + (88 * (value - left)) / (right - left || 1)}%`);
    }
  }
  show(
    "arms",
    table(
      [{ name: "Shortlist", ...shortlist }, { name: "Hold-out", ...holdout }],
      [
        ["Arm", "name", (arm) => arm.name],
        ["Visits", "figure", (arm) => whole(arm.visits)],
        ["Earns a visit", "figure", (arm) => amount(arm.visits ? arm.earned / arm.visits : null)],
      ],
    ),
    quiet(`Since round ${whole(sinceRound)}. The interval holds however often you look.`),
  );
}

/** @param {Lift["interval"]} interval */
function judge(interval) {
  if (!interval) {
    return ["open", "Too early to tell"];
  }
  if (interval[0] > 0) {
    return ["good", "Shortlist earns more"];
  }
  return interval[1] < 0 ? ["bad", "Shortlist earns less"] : ["open", "No clear difference yet"];
}
