// Studies off the page's thread.
import assert from "node:assert/strict";
import { alerts, browserTest, click, eventually, holds, named, open, says, shows } from "./session.js";

/** Notes what the page sends to its workers, and holds it back while `window.isHeld`. */
function watchWorkers() {
  const post = Worker.prototype.postMessage;
  const held = [];
  window.sent = [];
  window.release = () => ((window.isHeld = false), held.splice(0).forEach((send) => send()));
  Worker.prototype.postMessage = function (message, moved) {
    window.sent.push({ name: message.name, numbers: (message.arrays ?? []).reduce((sum, array) => sum + (array?.length ?? 0), 0) });
    const send = () => post.call(this, message, moved);
    if (window.isHeld) held.push(send);
    else send();
  };
}

browserTest("while a study runs, input is taken and the last result stays; then the latest request wins", null, async (page) => {
  await page.addInitScript(watchWorkers);
  await open(page, "#backtest?data=eurusd&embed=1");
  await shows(page, ".main .legend", /trend\(5,45\)/);
  await page.evaluate(() => Object.assign(window, { isHeld: true, sent: [] }));
  for (const value of ["6", "7", "8", "9"]) await named(page, "slider", "M").fill(value);
  await eventually(() => named(page, "spinbutton", "M value").inputValue(), "9");
  await shows(page, ".main .legend", /trend\(5,45\)/);
  await page.evaluate(() => window.release());
  await shows(page, ".main .legend", /trend\(9,45\)/);
  // The first step and the last, and no prices with either. The luck test has a worker of its own.
  assert.deepEqual(await page.evaluate(() => window.sent.filter(({ name }) => name === "backtest::Trade").map(({ numbers }) => numbers)), [0, 0]);
});

for (const file of ["studies.js", "jobs_bg.wasm"]) {
  browserTest(`a study's worker that fails to load ${file} is named, and can be tried again`, null, async (page, context) => {
    await context.route(`**/${file}`, (route) => route.abort());
    await open(page, "#backtest?data=eurusd");
    await alerts(page, /background worker could not load/);
    await context.unroute(`**/${file}`);
    await click(page, "Try again");
    await says(page, /US dollars per euro/);
    await holds(page, "trend(5,45)");
  }, { noisy: true });
}
