// Records what a release gives: node tests/released/record.js FOLDER
// FOLDER is a checkout of 548ce3e in which scripts/build has run. Never record from a later build.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../../scripts/browsers.js";
import { serve } from "../../scripts/static-server.js";
import { python } from "../support.js";
import { SHEETS, calls, digest, outcome } from "./calls.js";
import { LINKS, appearance, charts, isTuned } from "./links.js";

const folder = resolve(process.argv[2]);

function save(name, entries) {
  const lines = entries.map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  writeFileSync(new URL(name, import.meta.url), `{\n${lines.join(",\n")}\n}\n`);
}

const lens = await import(pathToFileURL(join(folder, "pkg/trendlens.js")));
lens.initSync({ module: readFileSync(join(folder, "pkg/trendlens_bg.wasm")) });
const workbook = Buffer.from(python("workbook", SHEETS), "base64");
save("calls.json", [...calls(lens, workbook)].map(([name, call]) => [name, outcome(call)]));

const [browser, server] = await Promise.all([launchChromium(), serve(join(folder, "dist"))]);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
const seen = [];
for (const link of LINKS) {
  await page.goto("about:blank");
  await page.goto(server.url + link, { waitUntil: "networkidle" });
  // Time for the workers to answer.
  await page.waitForTimeout(1000);
  const columns = [];
  for await (const found of charts(page)) {
    columns.push(...found);
    if (!isTuned(link)) break;
  }
  // Uncover's bands did not hold their coverage, and were corrected.
  const kept = columns.filter(({ name }) => !name.startsWith("95% band"));
  seen.push([link, { ...(await appearance(page)), columns: kept.map(digest) }]);
}
save("links.json", seen);
await browser.close();
server.stop();
