// Builds and updates the page. Strings become text nodes, so nothing from an event is ever read as markup.
/* exported byId, inputById, named, quiet, table, show */
"use strict";

/** @typedef {Node | string | false | undefined} Child the last two stand for nothing */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes `data-key` tells an element from its siblings across updates
 * @param {Child[]} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/**
 * A user's name for something. It wraps as a whole, and its direction of writing stays its own.
 *
 * @param {string} name
 */
const named = (name) => element("bdi", {}, name);

/** @param {Child[]} children */
const quiet = (...children) => element("p", { class: "quiet" }, ...children);

/**
 * @template T
 * @param {T[]} rows
 * @param {([title: string, style: string, cell: (row: T) => Child] | false)[]} columns
 */
function table(rows, columns) {
  const shown = columns.filter((column) => column !== false);
  const heads = shown.map(([title, style]) => element("th", { class: style, scope: "col" }, title));
  /** @param {T} row */
  const cells = (row) => shown.map(([title, style, cell]) => element("td", { class: style, "data-title": title }, cell(row)));
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...heads)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...cells(row)))),
  );
}

/**
 * Gives a part of the page these children. What is there already stays, and so keeps the focus. While some of the
 * part's text is selected, it waits for a later update.
 *
 * @param {string} id
 * @param {Child[]} children
 */
function show(id, ...children) {
  const selection = getSelection();
  if (!selection || selection.isCollapsed || !selection.getRangeAt(0).intersectsNode(byId(id))) {
    patchChildren(byId(id), element("div", {}, ...children));
  }
}

/**
 * @param {Node} parent
 * @param {Node} wanted
 */
function patchChildren(parent, wanted) {
  const old = keyed(parent);
  const fresh = keyed(wanted);
  // Removing comes first, since a node that has to move past another loses the focus.
  old.forEach((node, key) => fresh.has(key) || node.remove());
  [...fresh].forEach(([key, node], index) => {
    const kept = old.get(key) ?? node;
    if (kept !== parent.childNodes[index]) {
      parent.insertBefore(kept, parent.childNodes[index] ?? null);
    }
    if (kept.isEqualNode(node)) {
      return;
    }
    if (kept instanceof Element && node instanceof Element) {
      // Whether details are open is the reader's choice.
      kept.getAttributeNames().forEach((name) => name === "open" || node.hasAttribute(name) || kept.removeAttribute(name));
      [...node.attributes].forEach(({ name, value }) => kept.setAttribute(name, value));
      patchChildren(kept, node);
    } else {
      kept.nodeValue = node.nodeValue;
    }
  });
}

/** @param {Node} parent */
function keyed(parent) {
  /** @type {(node: Node) => string | undefined} */
  const ownKey = (node) => (node instanceof HTMLElement ? node.dataset.key : undefined);
  return new Map([...parent.childNodes].map((node, index) => [`${node.nodeName} ${ownKey(node) ?? index}`, node]));
}
