// scripts/serve --watch, in a project whose build only says how it was called.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

test("each save brings a quick build, of the package too where that is needed, and a failed build is survived", { timeout: 60_000 }, async (t) => {
  const project = mkdtempSync(join(tmpdir(), "trendlens-"));
  const write = (path, text = "") => writeFileSync(join(project, path), text, { mode: 0o755 });
  for (const folder of ["src/app", "src/js", "style", "web", "assets", "scripts", "dist"]) mkdirSync(join(project, folder), { recursive: true });
  write("scripts/build", '#!/bin/sh\necho "build $*"\n[ ! -e broken ] && echo built >dist/index.html');
  const watcher = spawn(process.execPath, [fileURLToPath(new URL("../../scripts/watch.js", import.meta.url)), "0"], { cwd: project });
  t.after(() => [watcher.kill(), rmSync(project, { recursive: true })]);
  const lines = createInterface(watcher.stdout)[Symbol.asyncIterator]();
  const next = async () => (await lines.next()).value;
  const url = /http\S+/.exec(await next())[0];

  write("src/app/mod.rs");
  assert.match(`${await next()}\n${await next()}`, /^build --quick\nBuilt in/);
  assert.equal(await (await fetch(url)).text(), "built\n");

  write("broken");
  write("src/js/mod.rs");
  assert.deepEqual([await next(), await next()], ["build --quick --package", "The build failed."]);

  // Many editors save by putting a new file in the old one's place.
  renameSync(join(project, "broken"), join(project, "src/app/mod.rs"));
  assert.match(`${await next()}\n${await next()}`, /^build --quick\nBuilt in/);
});
