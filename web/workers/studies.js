// Runs the app's studies (src/job/) off the page's thread, on the wasm module that the page has compiled.
import start, { answer } from "./explorer.js";

/** @type {Promise<unknown> | undefined} */
let ready;

addEventListener("message", async (/** @type {MessageEvent<{module: WebAssembly.Module}>} */ { data }) => {
  try {
    await (ready ??= start({ module_or_path: data.module }));
    const reply = answer(data);
    const buffers = reply.arrays.flatMap((array) => (typeof array === "number" ? [] : [array.buffer]));
    postMessage({ result: reply }, buffers);
  } catch (error) {
    // A study's refusals are part of its reply, so this is a panic or a lack of memory.
    postMessage({ error: { message: `The calculation stopped (${error instanceof Error ? error.message : error}).` } });
  }
});
