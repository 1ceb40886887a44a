// Runs the built app without a browser: in jsdom, with stand-ins for what that lacks.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { JSDOM, VirtualConsole } from "jsdom";
import { Recorder, standIn } from "./canvas.js";

/** The app follows a change with an effect, then a frame, then another effect. This is ample. */
const FRAMES_TO_SETTLE = 6;
const ignore = () => {};

/**
 * Opens the app with no link. It has no network and no workers, so what waits for those stays unfinished.
 * @param {string} app The folder of the built app.
 */
export async function runApp(app) {
  /** @type {string[]} */
  const faults = [];
  const virtualConsole = new VirtualConsole().on("jsdomError", (error) => faults.push(error.message));
  const { window } = new JSDOM("<!doctype html>", { url: "http://localhost/", runScripts: "outside-only", pretendToBeVisual: true, virtualConsole });
  window.addEventListener("trendlens-panic", (event) => faults.push(/** @type {CustomEvent} */ (event).detail));

  /** @type {((entries: object[]) => void)[]} */
  const sizeListeners = [];
  /** @type {Map<Element, Recorder>} */
  const recorders = new Map();
  class Idle {
    observe() {}
    disconnect() {}
    postMessage() {}
    terminate() {}
  }
  Object.assign(window, {
    TextDecoder,
    TextEncoder,
    CanvasRenderingContext2D: Recorder,
    IntersectionObserver: Idle,
    Worker: Idle,
    ResizeObserver: class extends Idle {
      /** @param {(entries: object[]) => void} listener */
      constructor(listener) {
        super();
        sizeListeners.push(listener);
      }
    },
    fetch: () => new Promise(ignore),
    getComputedStyle: () => ({ getPropertyValue: standIn }),
    matchMedia: () => ({ matches: false, addEventListener: ignore }),
    scrollTo: ignore,
    wasm: readFileSync(join(app, "explorer_bg.wasm")),
  });
  Object.assign(window.HTMLDialogElement.prototype, { close: ignore });
  Object.assign(window.HTMLCanvasElement.prototype, {
    /** @this {HTMLCanvasElement} */
    getContext() {
      if (!recorders.has(this)) recorders.set(this, new Recorder());
      return recorders.get(this);
    },
  });

  async function settle() {
    for (let frame = 0; frame < FRAMES_TO_SETTLE; frame++) await new Promise((done) => window.requestAnimationFrame(done));
    if (faults.length > 0) throw new Error(faults.join("\n"));
  }

  // jsdom runs no modules.
  const [script] = buildSync({
    stdin: { contents: 'import { initSync } from "./explorer.js"; initSync({ module: wasm });', resolveDir: app },
    bundle: true,
    define: { "import.meta.url": '"http://localhost/app/"' },
    logLevel: "error",
    write: false,
  }).outputFiles;
  window.eval(script?.text ?? "");
  await settle();

  return {
    window,
    /** Gives every chart this size, and waits until it is painted. @param {number} width @param {number} height */
    async resizeCharts(width, height) {
      for (const listener of sizeListeners) listener([{ contentRect: { width, height } }]);
      await settle();
    },
    /** @param {Element} canvas */
    marksOn: (canvas) => recorders.get(canvas)?.marks ?? [],
  };
}
