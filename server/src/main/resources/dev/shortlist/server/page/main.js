// Asks the server for all that is open, again and again, and hands each answer to its part of the page.
/* exported refreshForReader */
"use strict";

const POLL_MILLIS = 1000;
// A tenant that is slow to read is read less often, so that an open page cannot keep the server busy.
const REST_PER_WORK = 3;
const STALE_SECONDS = 5;

let refreshes = 0;
let timer = 0;

/** @param {string} tenant */
async function loadTenant(tenant) {
  const name = encodeURIComponent(tenant);
  const [decision, status, items, ranking] = await Promise.all([
    /** @type {Promise<Answer<Decision>>} */ (call(`v1/tenants/${name}`)),
    /** @type {Promise<Answer<Status>>} */ (call(`v1/status/${name}`)),
    loadItems(name),
    loadRanking(name),
  ]);
  return { decision, status, items, ranking };
}

/** @param {Awaited<ReturnType<typeof loadTenant>>} answers */
function showTenant({ decision, status, items, ranking }) {
  if (decision.status === 404) {
    byId("tenant").hidden = true;
    forgetSet();
    showAbsence(decision.removed);
  }
  if (!decision.body) {
    return;
  }
  const { body } = status;
  byId("tenant").hidden = false;
  ["history", "visitor", "evidence", "events", "settings"].forEach((id) => (byId(id).hidden = !body));
  byId("proof").hidden = !body?.lift;
  showSummary(decision.body, status);
  showSet(decision.body, body?.configure.order === "best");
  if (body) {
    if (body.lift) showLift(body.lift);
    if (items.body) showItems(items.body, body.counts);
    showHistory(body);
    showRanking(ranking);
    showCounts(body);
    showConfiguration(body);
  }
}

/**
 * Words what keeps the page from being up to date, if anything does.
 *
 * @param {Answer<unknown>[]} answers
 */
function problem(answers) {
  // Each part explains these itself.
  const failed = answers.find(({ status }) => ![200, 404, 501].includes(status));
  if (failed?.status === 401) {
    return token.value ? "The server does not accept this token. The write token cannot read." : "Enter this server's read token.";
  }
  if (failed) {
    return failed.status ? `The server says: ${failed.error}.` : "The server does not answer, so this page may be out of date. Trying again.";
  }
  const stale = Math.max(...answers.map((answer) => answer.staleSeconds ?? 0));
  return stale >= STALE_SECONDS && `The server is behind: this page may be ${whole(stale)} seconds old.`;
}

async function refresh() {
  clearTimeout(timer);
  const own = ++refreshes;
  const start = performance.now();
  const name = openTenant();
  const [tenants, rejections, tenant] = await Promise.all([loadTenants(), loadRejections(name), name ? loadTenant(name) : undefined]);
  if (own !== refreshes) {
    return;
  }
  const isLocked = tenants.status === 401;
  if (!isLocked && !document.hidden) {
    timer = setTimeout(refresh, Math.max(POLL_MILLIS, REST_PER_WORK * (performance.now() - start)));
  }
  const words = problem([tenants, rejections, ...(tenant ? [tenant.decision, tenant.status, tenant.items] : [])]);
  show("problem", words && element("p", { class: "notice" }, words));
  byId("login").hidden = !isLocked;
  if (isLocked || tenants.body) {
    byId("nav").hidden = byId("view").hidden = isLocked;
  }
  if (tenants.body) showTenants(tenants.body);
  if (tenants.body && !tenant) showWelcome(tenants.body);
  if (tenant) showTenant(tenant);
  showRejections(rejections);
}

/** Selected text holds updates back, but not one that the reader has asked for. */
function refreshForReader() {
  if (!getSelection()?.isCollapsed) {
    getSelection()?.removeAllRanges();
  }
  refresh();
}

/** Clears all that belongs to the last tenant, so that none of it stands under the next one's name. */
function navigate() {
  const name = openTenant();
  getSelection()?.removeAllRanges();
  document.title = `${name || "Tenants"} · Shortlist`;
  document.body.classList.toggle("front", !name);
  byId("tenant").hidden = true;
  show("name", named(name || "Tenants"));
  ["summary", "items", "ranking", "rejections"].forEach((id) => show(id));
  forgetSet();
  resetVisitor();
  itemPager.reset();
  byId("name").focus();
  scrollTo(0, 0);
  refresh();
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  token.value = inputById("token").value.trim();
  refreshForReader();
});
addEventListener("hashchange", navigate);
document.addEventListener("visibilitychange", refresh);
navigate();
