// @ts-check
// Reads the page of evaluate in Chromium: node report.js PAGE_URL LONG_NAME
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

const [url = "", longName = ""] = process.argv.slice(2);

/** @param {Page} page */
async function warnsBesideTheHeadline(page) {
  const warning = page.locator(".headline + [role=note]").first();
  assert.match(await warning.innerText(), /1 of 5 events \(20\.0%\)[^]*events\.jsonl:5: /);
}

/**
 * Tabs through the whole page, opening each chart's figures on the way.
 * @param {Page} page
 */
async function givesEveryFigureToTheKeyboard(page) {
  const tables = await page.locator("table").count();
  const charts = await page.locator(".plot").count();
  assert.ok(charts > 0);
  assert.equal(await page.locator("figure:has(.plot) table").count(), charts);
  assert.equal(await page.locator("[title]").count(), 0, "a title shows only under a mouse");
  const stops = tables + (await page.locator("a, summary").count());
  let reached = 0;
  for (let stop = 0; stop < stops; stop++) {
    await page.keyboard.press("Tab");
    const focused = await page.evaluate("document.activeElement.matches('[role=region]:has(table)') || document.activeElement.tagName");
    if (focused === "SUMMARY") await page.keyboard.press("Enter");
    if (focused === true) reached++;
  }
  assert.equal(reached, tables);
}

/** @param {Page} page */
async function keepsNamesWhole(page) {
  assert.ok((await page.locator("h2").allTextContents()).some((text) => text.includes(longName)));
  assert.ok((await page.locator(".timeline bdi").allTextContents()).includes(longName + " item"));
  const cut = await page.locator("main :not(svg, svg *)").evaluateAll((elements) =>
    elements
      .filter((element) => element.childElementCount === 0 || element.matches(".key, th, p, h2"))
      .filter((element) => {
        const edge = element.ownerDocument.documentElement.clientWidth;
        const { left, right } = element.getBoundingClientRect();
        // A table's figures may lie outside, since it scrolls. The names of its rows may not.
        const scrolls = element.closest("td, thead") !== null;
        const overflows = element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1;
        return element.textContent && (overflows || (!scrolls && (left < 0 || right > edge)));
      })
      .map((element) => element.textContent),
  );
  assert.deepEqual(cut, []);
}

(async () => {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.goto(url);
    await warnsBesideTheHeadline(page);
    await givesEveryFigureToTheKeyboard(page);
    await keepsNamesWhole(page);
    await page.setViewportSize({ width: 390, height: 800 });
    await keepsNamesWhole(page);
  } finally {
    await browser.close();
  }
  console.log("ok");
})();
