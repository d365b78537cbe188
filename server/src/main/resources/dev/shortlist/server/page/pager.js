/* exported Pager */
"use strict";

/** Where the reader is in a list of any length. A new filter leads back to the first page. */
class Pager {
  /** @type {string[]} the cursor of each page after the first, up to the open one */
  #trail = [];
  /** @type {?string} */
  #next = null;
  #id;
  #filters;

  /**
   * @param {string} id the place for its buttons
   * @param {number} size of a page
   * @param {string[]} filters the ids of the fields that filter the list
   */
  constructor(id, size, ...filters) {
    this.#id = id;
    this.size = size;
    this.#filters = filters.map(inputById);
    this.#filters.forEach((filter) => filter.addEventListener("input", () => this.#turn([])));
    byId(id).addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement && target.ariaDisabled !== "true") {
        this.#turn(target.value === "back" ? this.#trail.slice(0, -1) : this.#trail.concat(this.#next ?? []));
      }
    });
  }

  /** The open page's cursor, which is empty for the first. */
  get after() {
    return this.#trail.at(-1) ?? "";
  }

  reset() {
    this.#trail = [];
    this.#filters.forEach((filter) => (filter.value = ""));
  }

  /**
   * @param {number} count of the open page's rows
   * @param {?string} next the next page's cursor
   * @param {number} [total]
   */
  show(count, next, total) {
    this.#next = next;
    const before = this.#trail.length * this.size;
    const range = `${whole(before + 1)}–${whole(before + count)}${total === undefined ? "" : ` of ${whole(total)}`}`;
    // A button that is really disabled would lose the focus.
    /** @type {(value: string, label: string, isOff: boolean) => Child} */
    const button = (value, label, isOff) => element("button", { value, "aria-disabled": String(isOff) }, label);
    byId(this.#id).hidden = !before && !next;
    show(this.#id, button("back", "Previous", !before), quiet(count > 0 && range), button("on", "Next", !next));
  }

  /** @param {string[]} trail */
  #turn(trail) {
    this.#trail = trail;
    this.#next = null;
    refreshForReader();
  }
}
