// What became of a tenant's events, and how it is configured.
/* exported showCounts, showConfiguration */
"use strict";

/** @type {Map<string, [title: string, cure?: string]>} */
const COUNTS = new Map([
  ["accepted", ["Accepted"]],
  ["reward", ["Rewards"]],
  ["impression", ["Impressions"]],
  ["outcome", ["Outcomes"]],
  ["click", ["Clicks"]],
  ["conversion", ["Conversions"]],
  ["waiting", ["Waiting for their impression or click"]],
  ["duplicate", ["Retries, counted once"]],
  ["rejected", ["Rejected", "The newest are below."]],
  ["unknownItems", ["Unknown items", "Add them to the catalogue, and under a budget give their costs."]],
  ["repeatedClick", ["Repeated clicks", "Send a purchase as a conversion."]],
  ["lateClick", ["Late clicks", "Raise awaitClicks."]],
  ["unmatchedClick", ["Clicks without an impression", "Check the ids."]],
  ["lateConversion", ["Late conversions", "Raise awaitConversions."]],
  ["unmatchedConversion", ["Conversions without a click", "Send the click too."]],
  ["forgottenItem", ["Forgotten items", "Raise maxItems, or drop items."]],
]);

/** @param {Status} status */
function showCounts({ counts }) {
  const names = [...new Set([...COUNTS.keys(), ...Object.keys(counts)])];
  const rows = names
    .filter((name) => counts[name] > 0)
    .map((name) => {
      const [title, cure] = COUNTS.get(name) ?? [name];
      const term = element("dt", {}, title, cure && element("small", {}, cure));
      return element("div", {}, term, element("dd", cure ? { class: "bad" } : {}, whole(counts[name])));
    });
  show("counts", ...rows);
}

/** @param {Status} status */
function showConfiguration({ configure }) {
  const rows = settings("", configure).map(([name, value]) =>
    element("div", {}, element("dt", {}, element("code", {}, name)), element("dd", {}, named(value))),
  );
  show("configuration", ...rows);
}

/**
 * Flattens settings to rows such as ["holdout.share", "0.1"].
 *
 * @param {string} path
 * @param {unknown} value
 * @returns {[string, string][]}
 */
function settings(path, value) {
  if (value === null) {
    return [];
  }
  if (Array.isArray(value)) {
    return typeof value[0] === "string"
      ? [[path, value.join(", ")]]
      : value.flatMap((entry, index) => settings(`${path}[${index}]`, entry));
  }
  return typeof value === "object"
    ? Object.entries(value).flatMap(([name, inner]) => settings(path ? `${path}.${name}` : name, inner))
    : [[path, String(value)]];
}
