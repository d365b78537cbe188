// Drives the live page in Chromium: node page.js OPEN_SERVER GUARDED_SERVER READ_TOKEN
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const http = require("node:http");
const { chromium } = require("playwright-core");

const [open, guarded, token] = process.argv.slice(2);
const tenant = "page <img src=x onerror=alert(1)>";
const markup = "<script>alert(2)</script>";

async function post(event) {
  const answer = await fetch(open + "v1/events", { method: "POST", body: JSON.stringify({ tenant, ...event }) });
  assert.equal(answer.status, 202);
}

async function showsATenantAsItChanges(page) {
  const requests = [];
  const faults = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => faults.push(error));
  page.on("dialog", (dialog) => faults.push(dialog.message()));

  await post({ configure: { size: 2, items: ["tea", markup, "jam"], start: ["tea", markup], order: "best" } });
  await post({ reward: { linear: { tea: 1, [markup]: 3 } } });
  // A page that had seen round 1 would count that round's reward in "Lately" too.
  while ((await (await fetch(open + "v1/tenants/" + encodeURIComponent(tenant))).json()).round !== 2) {
    await page.waitForTimeout(100);
  }
  await page.goto(open);
  await page.getByLabel("Find a tenant").fill("page <");
  await page.getByRole("link", { name: tenant }).click();
  await page.getByRole("heading", { name: tenant }).waitFor();
  await page.getByText("Round 2 ·").waitFor();
  assert.deepEqual(await page.locator("#items td:nth-child(2)").allTextContents(), [markup, "tea"]);
  assert.deepEqual(await page.locator("#items td:nth-child(4)").allTextContents(), ["100%", "100%"]);

  await post({ reward: { linear: { [markup]: 2.5 } } });
  await page.getByText("Lately 2.5 a round.").waitFor();
  await post({ availability: { exclude: ["tea"] } });
  await page.locator("#changes li:first-child", { hasText: "+jam−tea" }).waitFor();

  assert.equal(await page.locator("main img, nav img, main script").count(), 0);
  assert.deepEqual(faults, []);
  assert.deepEqual(requests.filter((url) => !url.startsWith(open)), []);
}

async function asksForTheToken(page) {
  await page.goto(guarded + "#" + new URLSearchParams({ tenant }));
  await page.getByText("Enter this server's read token.").waitFor();
  await page.getByLabel("Read token").fill(token);
  await page.getByRole("heading", { name: tenant }).waitFor();
}

async function aForeignPageNeitherReadsNorPosts(page) {
  const site = http.createServer((request, response) => response.end("<p>Another site"));
  await new Promise((listening) => site.listen(0, "127.0.0.1", listening));
  try {
    await page.goto("http://127.0.0.1:" + site.address().port);
    const read = await page.evaluate(
      async ([server, body]) => {
        await fetch(server + "v1/events", { method: "POST", mode: "no-cors", body }).catch(() => {});
        return fetch(server + "v1/tenants").then((answer) => answer.text(), () => "blocked");
      },
      [open, JSON.stringify({ tenant, remove: {} })],
    );
    assert.equal(read, "blocked");
  } finally {
    site.close();
  }
  // Had the remove got through, the rounds would start again.
  await post({ reward: {} });
  await page.goto(open + "#" + new URLSearchParams({ tenant }));
  await page.getByText("Round 4 ·").waitFor();
}

(async () => {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  try {
    for (const check of [showsATenantAsItChanges, asksForTheToken, aForeignPageNeitherReadsNorPosts]) {
      await check(await browser.newPage());
    }
  } finally {
    await browser.close();
  }
  console.log("ok");
})();
