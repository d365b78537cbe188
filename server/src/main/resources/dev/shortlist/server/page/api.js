// Calls the server. docs/openapi.yaml describes its answers; these are the parts that the page reads.
/* exported call, token */
"use strict";

/**
 * @typedef {{tenants: {tenant: string}[], next: ?string}} Tenants
 * @typedef {{sequence: number, round: number, totalEarned: number, items: string[], probabilities: number[]}} Decision
 * @typedef {{round: number, rounds: number, reward: number, shortlist?: number, holdout?: number}} Point
 * @typedef {{round: number, text: string}} Note
 * @typedef {{visits: number, earned: number}} Arm
 * @typedef {{estimate: ?number, interval: ?[number, number], sinceRound: number, shortlist: Arm, holdout: Arm}} Lift
 * @typedef {{item: string, views: number, clicks: number, earned: number, estimate: ?number, state: string, cost?: number}} Item
 * @typedef {{items: Item[], total: number, next: ?string}} Items
 * @typedef {{items: string[], probabilities: number[]}} Ranking
 *
 * @typedef {object} Status
 * @property {number} round
 * @property {number} totalEarned
 * @property {{order?: string, lag?: number, budget?: ?number}} configure
 * @property {number} [spent]
 * @property {number} [observedLag]
 * @property {Record<string, number>} counts
 * @property {Point[]} history
 * @property {?Lift} lift
 * @property {Note[]} [notes]
 *
 * @typedef {object} Rejection
 * @property {string} time
 * @property {?string} field
 * @property {string} reason
 * @property {?string} tenant
 * @property {string} topic
 * @property {number} partition
 * @property {number} offset
 * @property {string} payload
 * @property {string} payloadEncoding
 * @property {number} payloadBytes
 * @property {boolean} payloadCut
 */

/**
 * @template T
 * @typedef {object} Answer
 * @property {number} status 0 if the server gave none
 * @property {T} [body] only on success
 * @property {string} [error]
 * @property {boolean} [removed]
 * @property {number} [staleSeconds]
 */

const PATIENCE_MILLIS = 10_000;

/** It lives only as long as the page, so that no other page of this origin can find it. */
const token = { value: "" };

/**
 * Never throws. The path is relative, so the page also works under a proxy's path.
 *
 * @template T
 * @param {string} path
 * @param {Record<string, string | number>} [query] empty values are left out
 * @param {object} [body] makes it a POST
 * @returns {Promise<Answer<T>>}
 */
async function call(path, query = {}, body) {
  if (/[^!-~]/.test(token.value)) {
    // No token has such a character, and fetch would refuse to send it.
    return { status: 401 };
  }
  const given = Object.entries(query).flatMap(([name, value]) => (value === "" ? [] : [[name, String(value)]]));
  try {
    const response = await fetch(given.length ? `${path}?${new URLSearchParams(given)}` : path, {
      ...(body && { method: "POST", body: JSON.stringify(body) }),
      headers: token.value ? { Authorization: `Bearer ${token.value}` } : {},
      signal: AbortSignal.timeout(PATIENCE_MILLIS),
    });
    const json = await response.json();
    return response.ok
      ? { status: 200, body: json, staleSeconds: Number(response.headers.get("Shortlist-Stale-Seconds")) }
      : { status: response.status, error: json.error, removed: json.removed };
  } catch {
    // A proxy's own error page ends here too, as it is no JSON.
    return { status: 0 };
  }
}
