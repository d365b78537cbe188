
"use strict";
// Users' text reaches the page only as text nodes. The server keeps no history, so the page builds its own.

const POLL_MILLIS = 1000;
const STALE_SECONDS = 5;
const MOST_ITEMS = 200;
const MOST_CHANGES = 8;
const MOST_NAMED = 6;
const MOST_POINTS = 600;
const SMOOTHING = 10;

const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: value < 1000 ? 3 : Math.min(21, Math.ceil(Math.log10(value + 1))) });
const whole = (value) => Math.round(value).toLocaleString("en");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** What has been seen of the open tenant. */
let watched = { name: null };
let listed = "";
let refreshes = 0;
let timer;

async function get(path) {
  const token = byId("token").value.trim();
  const answer = await fetch(path, {
    headers: token ? { Authorization: "Bearer " + token } : {},
    signal: AbortSignal.timeout(10 * POLL_MILLIS),
  }).catch(() => {
    throw new Error("The server does not answer. Trying again.");
  });
  if (answer.status === 401) {
    byId("login").hidden = false;
    throw new Error("Enter this server's read token.");
  }
  const body = await answer.json();
  if (!answer.ok) {
    throw Object.assign(new Error("The server says: " + body.error + "."), { status: answer.status });
  }
  return { body, stale: Number(answer.headers.get("Shortlist-Stale-Seconds")) };
}

function showTenants({ tenants, next }, open) {
  // An unchanged list is left alone, so that it keeps the focus.
  const key = JSON.stringify([open, tenants.map((one) => one.tenant)]);
  if (key !== listed) {
    listed = key;
    byId("tenants").replaceChildren(
      ...tenants.map(({ tenant }) => {
        const href = "#" + new URLSearchParams({ tenant });
        return element("li", {}, element("a", { href, ariaCurrent: tenant === open ? "page" : null }, tenant));
      }),
    );
  }
  byId("more").textContent = next ? "There are more: type the start of a name." : tenants.length ? "" : "No tenants.";
}

function showSet({ tenant, sequence, round, totalEarned, items, probabilities }) {
  byId("name").textContent = tenant;
  byId("facts").textContent = `Round ${whole(round)} · decision ${whole(sequence)} · earned ${number(totalEarned)} in all`;
  byId("items").replaceChildren(
    ...items.slice(0, MOST_ITEMS).map((item, place) => {
      const chance = probabilities[place];
      const cells =
        chance === undefined ? ["", ""] : [element("progress", { value: chance }), Math.round(100 * chance) + "%"];
      return element("tr", {}, ...[String(place + 1), item, ...cells].map((cell) => element("td", {}, cell)));
    }),
  );
  byId("rest").textContent = items.length > MOST_ITEMS ? `And ${whole(items.length - MOST_ITEMS)} more.` : "";
}

function showChange(round, came, went) {
  const names = (items, className, sign) => [
    ...items.slice(0, MOST_NAMED).map((item) => element("bdi", { className }, sign + item)),
    ...(items.length > MOST_NAMED ? [element("span", { className }, `and ${whole(items.length - MOST_NAMED)} more`)] : []),
  ];
  if (came.length + went.length > 0) {
    const when = element("span", { className: "quiet" }, "Round " + whole(round));
    byId("changes").prepend(element("li", {}, when, ...names(came, "came", "+"), ...names(went, "went", "−")));
    byId("changes").children[MOST_CHANGES]?.remove();
  }
}

/** Draws the reward between each two looks, and its running mean. */
function showReward(points) {
  const rate = (from, to) => (to.totalEarned - from.totalEarned) / (to.round - from.round);
  const each = points.slice(1).map((point, i) => rate(points[i], point));
  const mean = points.slice(1).map((point, i) => rate(points[Math.max(0, i + 1 - SMOOTHING)], point));
  const top = Math.max(...each, 0) || 1;
  const [first, last] = [points[0].round, points.at(-1).round];
  const x = (i) => 60 + (830 * (points[i].round - first)) / (last - first);
  // The first value holds from the start of its rounds.
  const line = (values) => [...values.slice(0, 1), ...values].map((y, i) => `${x(i)},${160 - (150 * y) / top}`).join(" ");
  byId("each").setAttribute("points", line(each));
  byId("mean").setAttribute("points", line(mean));
  byId("top").textContent = top.toPrecision(2);
  byId("first").textContent = "round " + whole(first);
  byId("last").textContent = each.length ? "round " + whole(last) : "";
  byId("trend").textContent = each.length ? `Lately ${number(mean.at(-1))} a round.` : "Waiting for the next round.";
}

function show(decision) {
  const last = watched.name === decision.tenant ? watched.last : undefined;
  // A tenant that was removed and made again starts over.
  if (!last || decision.sequence < last.sequence) {
    watched = { name: decision.tenant, points: [] };
    byId("changes").replaceChildren();
    showChange(decision.round, decision.added, decision.removed);
  } else if (JSON.stringify(decision) === JSON.stringify(last)) {
    return;
  } else {
    const without = (items, others) => items.filter((item) => !others.has(item));
    showChange(decision.round, without(decision.items, new Set(last.items)), without(last.items, new Set(decision.items)));
  }
  watched.last = decision;
  // A click earns without a round, so the newest point may still rise.
  const { round, totalEarned } = decision;
  watched.points = [...watched.points.filter((point) => point.round < round), { round, totalEarned }].slice(-MOST_POINTS);
  showSet(decision);
  showReward(watched.points);
}

async function refresh() {
  clearTimeout(timer);
  const own = ++refreshes;
  let status = "";
  try {
    const list = await get("v1/tenants?" + new URLSearchParams({ prefix: byId("search").value, limit: 50 }));
    const open = new URLSearchParams(location.hash.slice(1)).get("tenant") ?? watched.name ?? list.body.tenants[0]?.tenant;
    if (own !== refreshes) return;
    showTenants(list.body, open);
    if (open === undefined) {
      status = "No tenant has a decision yet. Post an event to /v1/events.";
    } else {
      const { body } = await get("v1/tenants/" + encodeURIComponent(open));
      if (own !== refreshes) return;
      show(body);
    }
    if (list.stale >= STALE_SECONDS) {
      status = `The server is behind Kafka: these sets may be ${whole(list.stale)} seconds old.`;
    }
  } catch (failure) {
    if (own !== refreshes) return;
    status = failure.message;
    watched = failure.status === 404 ? { name: null } : watched;
  }
  byId("tenant").hidden = watched.name === null;
  byId("status").hidden = !status;
  byId("status").textContent = status;
  timer = setTimeout(refresh, POLL_MILLIS);
}

addEventListener("hashchange", refresh);
byId("search").addEventListener("input", refresh);
byId("token").addEventListener("input", refresh);
refresh();
