// The shelf that one visitor would get. It is a peek, so it is no impression.
/* exported loadRanking, showRanking, resetVisitor */
"use strict";

/** What the field held when the reader last asked. */
let askedContext = "";

byId("peek").addEventListener("submit", (event) => {
  event.preventDefault();
  askedContext = inputById("context").value.trim();
  refreshForReader();
});

/** A link may bring a context along. */
function resetVisitor() {
  askedContext = new URLSearchParams(location.hash.slice(1)).get("context") ?? "";
  inputById("context").value = askedContext;
}

/**
 * @param {string} name percent-encoded
 * @returns {Promise<Answer<Ranking>>}
 */
async function loadRanking(name) {
  try {
    // The id picks the draw, so the shelf changes only when the tenant has learned something.
    return await call(`v1/rank/${name}`, {}, { id: "console", peek: true, context: readContext(askedContext) });
  } catch (failure) {
    return { status: 400, error: /** @type {SyntaxError} */ (failure).message };
  }
}

/** @param {Answer<Ranking>} answer */
function showRanking({ body, status, error }) {
  if (body) {
    show("ranking", shelfTable(placed(body), true));
  } else if (error) {
    const lead = status === 400 ? "Cannot use this context" : "The server says";
    show("ranking", element("p", { class: "notice", role: "alert" }, `${lead}: ${error}`));
  }
}

/**
 * Reads JSON, or pairs such as "country=DE, basket=tea, basket=rye".
 *
 * @param {string} text
 * @returns {unknown}
 */
function readContext(text) {
  if (text.startsWith("{")) {
    return JSON.parse(text);
  }
  /** @type {Map<string, string[]>} */
  const labels = new Map();
  for (const pair of text.split(",").filter((part) => part.trim())) {
    const [, name, label] = /^\s*([^=]+?)\s*=\s*(.*?)\s*$/.exec(pair) ?? [];
    if (!label) {
      throw new SyntaxError(`write "${pair.trim()}" as name=label`);
    }
    labels.set(name, [...(labels.get(name) ?? []), label]);
  }
  return Object.fromEntries(labels);
}
