// Finishes Trunk's output: shrinks it, then names the app's folder by its content, so that no page can
// ever load files from two builds.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** @param {string} site A folder with index.html, sw.js and app/. */
export function stamp(site) {
  const app = join(site, "app");
  const names = readdirSync(app, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => statSync(join(app, name)).isFile()).sort();
  const [page, worker] = [join(site, "index.html"), join(site, "sw.js")];
  const hash = createHash("sha256");
  for (const path of [page, worker, ...files.map((name) => join(app, name))]) hash.update(readFileSync(path));
  const version = `app-${hash.digest("hex").slice(0, 12)}`;

  renameSync(app, join(site, version));
  writeFileSync(page, readFileSync(page, "utf8").replaceAll(/(?<=["=])(\.\/)?app\//g, `${version}/`));
  const build = `const BUILD = ${JSON.stringify({ version, files })};`;
  writeFileSync(worker, readFileSync(worker, "utf8").replace(/^const BUILD = .*$/m, build));
}

/** Leptos exports stream classes for its server functions, which this app has none of. @param {string} path */
async function dropUnusedExports(path) {
  const { default: binaryen } = await import("binaryen");
  const bytes = readFileSync(path);
  const module = binaryen.readBinary(bytes);
  for (const { name } of WebAssembly.Module.exports(new WebAssembly.Module(bytes))) {
    if (name.includes("intounderlying")) module.removeExport(name);
  }
  binaryen.setDebugInfo(true);
  writeFileSync(path, module.emitBinary());
}

/**
 * wasm-bindgen ends hundreds of names in a hash, which gzip cannot shrink. A count of the same length serves as well.
 * @param {string[]} paths The wasm and its glue.
 */
function numberHashes(paths) {
  /** @type {Map<string, string>} */
  const numbers = new Map();
  const numbered = (/** @type {string} */ hash) => {
    if (!numbers.has(hash)) numbers.set(hash, String(numbers.size).padStart(hash.length, "0"));
    return numbers.get(hash) ?? hash;
  };
  for (const path of paths) writeFileSync(path, readFileSync(path, "latin1").replaceAll(/(?<=__wbg_\w{1,80}_)[0-9a-f]{16}/g, numbered), "latin1");
}

/** @param {string} app */
function minify(app) {
  const options = { minify: true, allowOverwrite: true, format: /** @type {const} */ ("esm"), target: "es2022", logLevel: /** @type {const} */ ("error") };
  // Bundling for the one export that is used drops the rest of the glue.
  const stdin = { contents: 'export { default } from "./explorer.js";', resolveDir: app };
  buildSync({ ...options, stdin, bundle: true, external: ["./host.js"], outfile: join(app, "explorer.js") });
  const others = readdirSync(app).filter((name) => /\.(css|js)$/.test(name) && name !== "explorer.js");
  buildSync({ ...options, entryPoints: others.map((name) => join(app, name)), outdir: app });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const site = process.argv[2] ?? "dist";
  const app = join(site, "app");
  const wasm = join(app, "explorer_bg.wasm");
  await dropUnusedExports(wasm);
  const features = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-simd"];
  // gzip finds repeats only close together, so like functions are kept whole and side by side.
  const passes = ["-Oz", "--one-caller-inline-max-function-size=20", "--skip-pass=merge-similar-functions", "--reorder-functions-by-name"];
  execFileSync("wasm-opt", [...passes, "--strip-debug", "--strip-producers", ...features, wasm, "-o", wasm], { stdio: "inherit" });
  numberHashes([wasm, join(app, "explorer.js")]);
  minify(app);
  stamp(site);
}
