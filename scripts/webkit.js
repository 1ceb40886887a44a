// Drives WebKit, Safari's engine, over WebDriver. Playwright and Puppeteer cannot drive a system's own build.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";

/** @typedef {(method: string, path: string, body?: object) => Promise<any>} Send A command of the W3C WebDriver protocol. */

const PATIENCE_MS = 120_000;

export function hasWebKit() {
  return spawnSync("sh", ["-c", "command -v WebKitWebDriver && command -v Xvfb"]).status === 0;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @param {import("node:stream").Readable} output Xvfb's, which gives the display's number when it is ready. */
async function displayFrom(output) {
  const [number] = await once(createInterface(output), "line", { signal: AbortSignal.timeout(PATIENCE_MS) });
  return `:${number}`;
}

/** @param {string} base @returns {Send} */
function sender(base) {
  return async (method, path, body = {}) => {
    const content = method === "POST" ? { body: JSON.stringify(body) } : {};
    const response = await fetch(base + path, { method, ...content, signal: AbortSignal.timeout(PATIENCE_MS) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error}. ${value.message}`);
    return value;
  };
}

/**
 * Starts WebKit on a screen of its own, with an empty profile.
 * @param {Record<string, string>} settings Environment variables, such as JavaScriptCore's JSC_useWasm.
 * @returns {Promise<{send: Send, close: () => Promise<void>}>} `send` takes paths within the session.
 */
export async function launchWebKit(settings = {}) {
  const profile = mkdtempSync(join(tmpdir(), "trendlens-"));
  const screen = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x1000x24"], { stdio: ["ignore", "pipe", "ignore"] });
  /** @type {import("node:child_process").ChildProcess[]} */
  const started = [screen];
  const stop = () => {
    // The browser ends when its screen does.
    for (const child of started) child.kill();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const env = {
      ...process.env,
      DISPLAY: await displayFrom(screen.stdout),
      GDK_BACKEND: "x11",
      NO_AT_BRIDGE: "1",
      // Without a graphics card, compositing is slower than plain painting.
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
      XDG_CACHE_HOME: profile,
      XDG_CONFIG_HOME: profile,
      XDG_DATA_HOME: profile,
      ...settings,
    };
    const port = await freePort();
    const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], { env, stdio: "ignore" });
    started.unshift(driver);
    const sendToDriver = sender(`http://127.0.0.1:${port}`);
    while (!(await sendToDriver("GET", "/status").catch(() => false))) {
      if (driver.exitCode !== null || driver.signalCode !== null) throw new Error("WebKitWebDriver did not start.");
      await pause(50);
    }
    const { sessionId } = await sendToDriver("POST", "/session", { capabilities: { alwaysMatch: { timeouts: { script: PATIENCE_MS } } } });
    const send = sender(`http://127.0.0.1:${port}/session/${sessionId}`);
    return { send, close: () => send("DELETE", "").finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
