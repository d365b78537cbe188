// The events that the job refused: a tenant's, or on the front page everybody's.
/* exported loadRejections, showRejections */
"use strict";

const NEWEST_REJECTIONS = 20;

/**
 * @param {string} tenant empty for all
 * @returns {Promise<Answer<{rejected: Rejection[]}>>}
 */
const loadRejections = (tenant) => call("v1/rejected", { tenant, limit: NEWEST_REJECTIONS });

/** @param {Answer<{rejected: Rejection[]}>} answer */
function showRejections({ body, status, error }) {
  if (body) {
    show("rejections", ...body.rejected.map(rejection), !body.rejected.length && quiet("None."));
  } else if (status === 501) {
    show("rejections", quiet(`They are missing: ${error}.`));
  }
}

/** @param {Rejection} rejected */
function rejection({ time, field, reason, tenant, topic, partition, offset, payload, payloadEncoding, payloadBytes, payloadCut }) {
  const source = `${topic}, partition ${partition}, offset ${offset}`;
  const form = `${whole(payloadBytes)} bytes${payloadCut ? ", cut short" : ""}${payloadEncoding === "text" ? "" : `, as ${payloadEncoding}`}`;
  const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return element(
    "details",
    { "data-key": `${source} ${time}` },
    element("summary", {}, named(field ? `${field} ${reason}` : reason), element("small", {}, when, !openTenant() && !!tenant && element("span", {}, " · ", tenantLink(tenant)))),
    element("pre", { class: "scroll", tabindex: "0" }, payload),
    quiet(`${form} · ${source}`),
  );
}
