// The tenant's set for everybody, and what has come and gone while it was open.
/* exported showSet, forgetSet */
"use strict";

const NEWEST_CHANGES = 3;
const NAMES_IN_A_CHANGE = 4;

const setPager = new Pager("set-pages", 20, "set-search");

/** @type {Decision | undefined} */
let lastDecision;
/** @type {{round: number, came: string[], went: string[]}[]} newest first */
let changes = [];

function forgetSet() {
  lastDecision = undefined;
  changes = [];
  setPager.reset();
}

/**
 * @param {Decision} decision
 * @param {boolean} isOrdered
 */
function showSet(decision, isOrdered) {
  recordChange(decision);
  const search = inputById("set-search").value.toLowerCase();
  const found = placed(decision).filter(({ item }) => item.toLowerCase().includes(search));
  const start = Number(setPager.after);
  const end = start + setPager.size;
  const rows = found.slice(start, end);
  show("set-title", isOrdered ? "The shelf now" : "The set now");
  byId("set-search").hidden = !search && found.length <= setPager.size;
  show("shelf", shelfTable(rows, isOrdered));
  setPager.show(rows.length, end < found.length ? String(end) : null, found.length);
  show(
    "changes",
    ...changes.map(({ round, came, went }) =>
      element("li", {}, element("span", { class: "quiet" }, `Round ${whole(round)}`), ...signed(came, "good", "+"), ...signed(went, "bad", "−")),
    ),
  );
}

/** @param {Ranking} shelf */
function placed({ items, probabilities }) {
  return items.map((item, index) => ({ item, place: index + 1, chance: probabilities.at(index) }));
}

/**
 * @param {ReturnType<typeof placed>} rows
 * @param {boolean} isOrdered
 */
function shelfTable(rows, isOrdered) {
  if (!rows.length) {
    return quiet("No item.");
  }
  return table(rows, [
    isOrdered && ["Place", "place", (row) => whole(row.place)],
    ["Item", "name", (row) => named(row.item)],
    // A set that takes several records comes without chances.
    rows[0].chance !== undefined && ["Chance", "figure", (row) => percent(row.chance ?? 0)],
  ]);
}

/** @param {Decision} decision */
function recordChange(decision) {
  if (lastDecision && decision.sequence < lastDecision.sequence) {
    // The tenant was removed and made again between two looks.
    forgetSet();
  }
  const came = without(decision.items, (lastDecision ?? decision).items);
  const went = without((lastDecision ?? decision).items, decision.items);
  if (came.length || went.length) {
    changes = [{ round: decision.round, came, went }, ...changes].slice(0, NEWEST_CHANGES);
  }
  lastDecision = decision;
}

/**
 * @param {string[]} items
 * @param {string[]} others
 */
function without(items, others) {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}

/**
 * @param {string[]} items
 * @param {string} style
 * @param {string} sign
 */
function signed(items, style, sign) {
  const rest = items.length - NAMES_IN_A_CHANGE;
  const names = [...items.slice(0, NAMES_IN_A_CHANGE), ...(rest > 0 ? [`${whole(rest)} more`] : [])];
  return names.map((name) => element("span", { class: style }, sign, named(name)));
}
