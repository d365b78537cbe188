// Drives the console in Chromium. ConsoleITCase starts the servers, and names them in the environment.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { once } = require("node:events");
const http = require("node:http");
const { after, before, describe, it } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

const { OPEN, WITHOUT_SNAPSHOTS, PROXY, READ_TOKEN, WRITE_TOKEN } = /** @type {Record<string, string>} */ (process.env);
const PHONE = 390;
const DESKTOP = 1280;
// Only a hang should meet this, however busy the machine.
const PATIENCE_MILLIS = 60_000;

/** @type {import("playwright-core").Browser} */
let browser;

/**
 * @param {string} tenant
 * @param {object[]} events
 */
const lines = (tenant, events) => events.map((event) => JSON.stringify({ tenant, ...event })).join("\n");

/**
 * @param {string} tenant
 * @param {object[]} events
 */
async function post(tenant, ...events) {
  const answer = await fetch(`${OPEN}v1/events`, { method: "POST", body: lines(tenant, events) });
  assert.equal(answer.status, 202, await answer.text());
}

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} make
 */
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/**
 * @param {string} tenant
 * @param {string} [server]
 */
const pageOf = (tenant, server = OPEN) => `${server}#${new URLSearchParams({ tenant })}`;

/**
 * Waits until the visible elements of a selector hold these texts.
 *
 * @param {Page} page
 * @param {string} selector
 * @param {string[]} expected
 */
async function shows(page, selector, ...expected) {
  const deadline = Date.now() + PATIENCE_MILLIS;
  const read = () => page.locator(`${selector} >> visible=true`).allTextContents();
  while (JSON.stringify(await read()) !== JSON.stringify(expected) && Date.now() < deadline) {
    await sleep(100);
  }
  assert.deepEqual(await read(), expected);
}

/**
 * A check on a page of its own, which may not fail, break its policy, or ask another origin for anything.
 *
 * @param {string} name
 * @param {number} width
 * @param {(page: Page) => Promise<void>} steps
 */
function check(name, width, steps) {
  it(name, async () => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, ignoreHTTPSErrors: true });
    page.setDefaultTimeout(PATIENCE_MILLIS);
    /** @type {unknown[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (![OPEN, WITHOUT_SNAPSHOTS, PROXY].some((server) => url.startsWith(server)) || url.includes(READ_TOKEN)) {
        faults.push(url);
      }
    });
    try {
      await steps(page);
    } finally {
      await page.close();
      assert.deepEqual(faults, []);
    }
  });
}

before(async () => {
  browser = await chromium.launch({ executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim() });
});
after(() => browser.close());

check("the empty page gives a command that works", DESKTOP, async (page) => {
  await page.goto(OPEN);
  execFileSync("sh", ["-c", await page.locator("#summary pre").innerText()], { stdio: "pipe" });
  await shows(page, "#tenants a", "shop");
});

describe("with tenants", { concurrency: 4 }, () => {
  check("a tenant that is removed says so, and starts afresh", DESKTOP, async (page) => {
    const configure = { configure: { size: 1, items: ["tea"], emit: "onChange" } };
    await post("again", configure, { reward: { linear: { tea: 50 } } });
    await page.goto(pageOf("again"));
    await shows(page, "#summary p", "Round 2 · earned 50 in all");
    await post("again", { remove: {} });
    await page.getByText("This tenant was removed").waitFor();
    await shows(page, "h1, #shelf td", "again");
    await post("again", configure, { reward: { linear: { tea: 129.99 } } });
    await shows(page, "#legend .key", "Shortlist 129.99");
    await page.goto(pageOf("agian"));
    await page.getByText("No tenant has this name").waitFor();
  });

  check("ids, contexts and rejected payloads stay text", DESKTOP, async (page) => {
    const tenant = "a/b <img src=x onerror=alert(1)>";
    const markup = "<script>alert(2)</script>";
    await post(
      tenant,
      { configure: { size: 2, items: ["tea", markup, "jam"], start: ["tea", markup], order: "best", holdout: { share: 0.1, items: [markup] } } },
      { reward: { linear: { tea: 1, [markup]: 3 } } },
      { id: "v", rank: { size: 3, exclude: ["<img src=y>"] } },
    );
    await page.goto(pageOf(tenant));
    await shows(page, "h1", tenant);
    await shows(page, "#shelf td", "1", markup, "100%", "2", "tea", "100%");
    await shows(page, "#items td.name", markup, "tea", "jam");
    await page.locator("#configuration", { hasText: markup }).waitFor();
    await page.locator("#rejections summary", { hasText: "rank.size is 3" }).click();
    await page.getByLabel("Context").fill("<img>");
    await page.getByRole("button", { name: "Show shelf" }).click();
    await shows(page, "#ranking p", 'Cannot use this context: write "<img>" as name=label');
    await post(tenant, { availability: { exclude: ["tea"] } });
    await shows(page, "#changes li :is(.good, .bad)", "+jam", "−tea");
    assert.match(await page.locator("#rejections pre").innerText(), /"<img src=y>"/);
    assert.equal(await page.locator("img, main script").count(), 0);
  });

  check("a phone shows the lift and the whole history, in text that can be read", PHONE, async (page) => {
    // Shortlist's visitors click 3 times in 5, and the hold-out's once.
    const items = ["Darjeeling_Flush_2024", "jam"];
    const visits = many(1000, (visit) => {
      const [id, isHeldOut] = [`v${visit}`, visit % 2 === 1];
      const shown = { id, impression: { items, arm: isHeldOut ? "holdout" : "shortlist" } };
      return visit % 5 < (isHeldOut ? 1 : 3) ? [shown, { click: { impression: id, item: "jam" } }] : [shown];
    });
    await post("lift", { configure: { size: 2, items, order: "best", holdout: { share: 0.5 } } }, ...visits.flat());
    await page.goto(pageOf("lift"));
    await shows(page, "#arms td", "Shortlist", "500", "0.600", "Hold-out", "500", "0.200");
    await shows(page, "#lift p:not(.quiet)", "+200% a visit", "Shortlist earns more");
    assert.match(await page.locator("#lift .quiet").innerText(), /^95% interval: \+\d+% to \+\d+%$/);
    await shows(page, "#items tr:first-child td:not(:last-child)", "jam", "Shown", "1,000", "400", "400");
    await page.getByText("Figures").click();
    assert.match(await page.locator("#figures tbody").innerText(), /^1–\d+\t[^]*\n\d+–1,000\t/);

    const flaws = await page.evaluate(() => {
      const all = [...document.querySelectorAll("body *")].filter((element) => element.checkVisibility());
      const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
      /** @param {Element} name */
      const isBroken = (name) => name.clientHeight > 1.5 * parseFloat(getComputedStyle(name).lineHeight);
      return {
        overflow: document.documentElement.scrollWidth - innerWidth,
        isChartShrunk: canvas.width !== canvas.clientWidth || canvas.width < 300,
        small: all.filter((element) => parseFloat(getComputedStyle(element).fontSize) < 12).map((element) => element.outerHTML),
        broken: all.filter((element) => element.matches("bdi") && isBroken(element)).map((element) => element.outerHTML),
      };
    });
    assert.deepEqual(flaws, { overflow: 0, isChartShrunk: false, small: [], broken: [] });
  });

  check("a visitor's context gives their shelf, and logs nothing", DESKTOP, async (page) => {
    const likes = [["DE", "rye"], ["UK", "tea"]];
    const rewards = many(400, (round) => ({ context: { country: likes[round % 2][0] }, reward: { linear: { [likes[round % 2][1]]: 1 } } }));
    await post("visitors", { configure: { size: 1, items: ["tea", "rye"] } }, ...rewards);
    await page.goto(pageOf("visitors"));
    for (const [context, item] of [["country = DE, new=yes", "rye"], ['{"country":"UK"}', "tea"]]) {
      await page.getByLabel("Context").fill(context);
      await page.keyboard.press("Enter");
      await shows(page, "#ranking td.name", item);
    }
    await post("visitors", { reward: {} });
    await shows(page, "#counts div", "Accepted402", "Rewards401");
  });

  for (const width of [PHONE, DESKTOP]) {
    check(`any of many tenants is found, and Back returns, at ${width} px`, width, async (page) => {
      /** @param {number} index */
      const name = (index) => `many-At${width}-${index + 10}`;
      await post("", ...many(55, (index) => ({ tenant: name(index), configure: { items: [`item-${index}`] } })));
      await page.goto(OPEN);
      await page.getByLabel("Find a tenant").fill(`aT${width}`);
      await shows(page, "#tenants a", ...many(50, name));
      await page.getByRole("link", { name: name(49) }).click();
      await shows(page, "#shelf td.name", "item-49");
      const shelf = await page.locator("#shelf").boundingBox();
      assert.ok(shelf && shelf.y > 0 && shelf.y + shelf.height < 800, `the shelf is off the screen: ${JSON.stringify(shelf)}`);
      assert.equal(await page.title(), `${name(49)} · Shortlist`);
      await page.goBack();
      await shows(page, "h1, #shelf td", "Tenants");
      await page.locator("nav").getByRole("button", { name: "Next" }).click();
      await shows(page, "#tenants a", ...many(5, (index) => name(50 + index)));
    });
  }

  check("a large set has no end and no places", DESKTOP, async (page) => {
    const items = many(300, (index) => `item-${index + 100}`);
    await post("large", { configure: { size: 299, items } }, { availability: { exclude: ["item-100"] } });
    await page.goto(pageOf("large"));
    await page.getByLabel("State").selectOption("Excluded");
    await shows(page, "#items td.name", "item-100");
    await shows(page, "#shelf th", "Item", "Chance");
    await page.locator("#set").getByRole("button", { name: "Next" }).click();
    await shows(page, "#shelf td.name", ...items.slice(21, 41));
    await page.getByLabel("Find in the set").fill("399");
    await shows(page, "#shelf td.name", "item-399");
    await page.getByLabel("State").selectOption("Any state");
    await page.getByLabel("Find an item").fill("M-39");
    await shows(page, "#items td.name", ...items.slice(290));
  });

  check("a budget shows what is spent, and what cannot be bought", DESKTOP, async (page) => {
    await post("ads", { costs: { radio: 249.5, tv: 1200 }, configure: { budget: 1000, items: ["radio", "tv", "web"] } });
    await page.goto(pageOf("ads"));
    await shows(page, "#summary p", "Round 1 · earned 0 in all · the set costs 249.50 of a budget of 1,000");
    await shows(page, "#items td:nth-child(-n+3)", "radio", "Shown", "249.50", "tv", "Too costly", "1,200", "web", "Cost unknown", "–");
  });

  check("updates leave the focus and the selected text alone", DESKTOP, async (page) => {
    await post("steady-b", { configure: { size: 1, items: ["tea", "jam"], start: ["tea"] } });
    await page.goto(pageOf("steady-b"));
    await page.getByLabel("Find a tenant").fill("steady");
    await shows(page, "#shelf td.name", "tea");
    await page.getByRole("link", { name: "steady-b" }).focus();
    await page.locator("#shelf bdi").evaluate((name) => getSelection()?.selectAllChildren(name));
    await post("steady-b", { availability: { exclude: ["tea"] } }, { tenant: "steady-a", reward: {} });
    await shows(page, "#tenants a", "steady-a", "steady-b");
    await shows(page, "#changes .good", "+jam");
    assert.deepEqual(await page.evaluate(() => [document.activeElement?.textContent, String(getSelection())]), ["steady-b", "tea"]);
    await page.locator("h1").click();
    await shows(page, "#shelf td.name", "jam");
  });

  check("without snapshots the set still shows, also while the server is away", DESKTOP, async (page) => {
    await post("plain", { configure: { items: ["tea"] } });
    await page.goto(pageOf("plain", WITHOUT_SNAPSHOTS));
    await page.getByText("History, lift and items are missing").waitFor();
    await shows(page, "h2", "The set now", "Newest rejections");
    await page.context().setOffline(true);
    await page.getByText("The server does not answer").waitFor();
    await shows(page, "#shelf td.name", "tea");
    await page.context().setOffline(false);
    await shows(page, "#problem p");
  });

  check("behind TLS, with tokens: a large post, a rank and the page", PHONE, async (page) => {
    const tenant = "eu//shop/../50% ?#";
    /** @type {(path: string, token: string, body: string) => Promise<Response>} */
    const send = (path, token, body) => fetch(PROXY + path, { method: "POST", headers: { Authorization: `Bearer ${token}` }, body });
    const padded = many(16, () => lines(tenant, [{ reward: { linear: { tea: 1 } } }]).padEnd(500_000));
    const events = [lines(tenant, [{ configure: { items: ["tea"] } }]), ...padded].join("\n");
    assert.equal((await send("v1/events", READ_TOKEN, lines(tenant, [{ remove: {} }]))).status, 401);
    assert.equal((await send("v1/events", WRITE_TOKEN, events)).status, 202);

    await page.goto(pageOf(tenant, PROXY));
    await shows(page, "#problem p", "Enter this server's read token.");
    await page.getByLabel("Read token").fill(WRITE_TOKEN);
    await page.keyboard.press("Enter");
    await page.getByText("The server does not accept this token").waitFor();
    await page.getByLabel("Read token").fill(READ_TOKEN);
    await page.keyboard.press("Enter");
    await shows(page, "#ranking td.name", "tea");
    const ranked = await send(`v1/rank/${encodeURIComponent(tenant)}`, WRITE_TOKEN, "");
    assert.deepEqual((await ranked.json()).items, ["tea"]);
    await shows(page, "#summary p", "Round 18 · earned 16 in all");
  });

  it("a foreign page neither reads nor posts", async () => {
    await post("target", { reward: {} });
    const site = http.createServer((_, response) => response.end("Another site")).listen(0, "127.0.0.1");
    await once(site, "listening");
    const page = await browser.newPage();
    try {
      await page.goto(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (site.address()).port}`);
      const read = await page.evaluate(
        async ([server, body]) => {
          await fetch(`${server}v1/events`, { method: "POST", mode: "no-cors", body }).catch(() => {});
          return fetch(`${server}v1/tenants`).then((answer) => answer.text(), () => "blocked");
        },
        [OPEN, lines("target", [{ remove: {} }])],
      );
      assert.equal(read, "blocked");
      // Had the remove got through, the rounds would start again.
      await post("target", { reward: {} });
      await page.goto(pageOf("target"));
      await shows(page, "#summary p", "Round 3 · earned 0 in all");
    } finally {
      await page.close();
      site.close();
    }
  });
});
