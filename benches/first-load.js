// What a browser downloads to show the opening view.
import { gzipSync } from "node:zlib";

/**
 * The gzipped size in bytes of every response, until the network is quiet.
 * @param {import("playwright-core").Page} page
 * @param {string} site
 */
export async function firstLoad(page, site) {
  /** @type {Map<string, Promise<Buffer>>} A worker asks again for scripts that the browser already has. */
  const bodies = new Map();
  page.on("response", (response) => bodies.has(response.url()) || bodies.set(response.url(), response.body()));
  await page.goto(site, { waitUntil: "networkidle" });
  return (await Promise.all(bodies.values())).reduce((total, body) => total + gzipSync(body, { level: 9 }).length, 0);
}
