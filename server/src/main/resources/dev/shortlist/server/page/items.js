// Each item's evidence, and why it is or is not shown.
/* exported loadItems, showItems */
"use strict";

const STATES = new Map([
  ["shown", "Shown"],
  ["behind", "Behind"],
  ["untried", "Untried"],
  ["groupFull", "Group is full"],
  ["tooCostly", "Too costly"],
  ["noCost", "Cost unknown"],
  ["excluded", "Excluded"],
]);

const itemPager = new Pager("item-pages", 10, "item-search", "item-state");

STATES.forEach((label, value) => byId("item-state").append(element("option", { value }, label)));

/**
 * @param {string} name percent-encoded
 * @returns {Promise<Answer<Items>>}
 */
function loadItems(name) {
  return call(`v1/items/${name}`, {
    search: inputById("item-search").value,
    state: inputById("item-state").value,
    limit: itemPager.size,
    after: itemPager.after,
  });
}

/**
 * @param {Items} page
 * @param {Status["counts"]} counts
 */
function showItems({ items, total, next }, counts) {
  // A reward says what any set would have earned, and nothing of views or clicks.
  const hasViews = !counts.reward || counts.impression > 0 || counts.outcome > 0;
  const hasCosts = items.some((row) => typeof row.cost === "number");
  const rows = table(items, [
    ["Item", "name", (row) => named(row.item)],
    ["State", "state", (row) => element("span", { "data-state": row.state }, STATES.get(row.state) ?? row.state)],
    hasCosts && ["Cost", "figure", (row) => amount(row.cost)],
    hasViews && ["Views", "figure", (row) => whole(row.views)],
    hasViews && ["Clicks", "figure", (row) => whole(row.clicks)],
    ["Earned", "figure", (row) => amount(row.earned)],
    ["Estimate", "figure", (row) => amount(row.estimate)],
  ]);
  show("items", items.length ? rows : quiet("No item found."));
  itemPager.show(items.length, next, total);
}
