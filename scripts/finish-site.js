// Finishes Trunk's output: shrinks it, then names the app's folder by its content, so that no page can
// ever load files from two builds. After the site's folder, --quick leaves the shrinking out.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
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
  // The service worker stores the files in this list. A browser installs it anew when its text changes.
  writeFileSync(join(site, version, "files.json"), JSON.stringify(files));
  writeFileSync(worker, `${readFileSync(worker, "utf8")}// ${version}\n`);
}

/** @param {string} wasm */
function optimise(wasm) {
  const features = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-simd"];
  // gzip finds repeats only close together, so like functions are kept whole and side by side.
  const passes = ["-Oz", "--one-caller-inline-max-function-size=20", "--skip-pass=merge-similar-functions", "--reorder-functions-by-name"];
  execFileSync("wasm-opt", [...passes, "--strip-debug", "--strip-producers", ...features, wasm, "-o", wasm], { stdio: "inherit" });
}

/** @param {string} app */
function joinStyles(app) {
  const styles = join(app, "style");
  buildSync({ entryPoints: [join(styles, "main.css")], bundle: true, minify: true, outfile: join(app, "style.css"), logLevel: "error" });
  rmSync(styles, { recursive: true });
}

/** @param {string} app */
function minifyScripts(app) {
  const entryPoints = readdirSync(app).filter((name) => name.endsWith(".js")).map((name) => join(app, name));
  buildSync({ entryPoints, outdir: app, minify: true, allowOverwrite: true, format: "esm", target: "es2022", logLevel: "error" });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [site = "dist", flag] = process.argv.slice(2);
  const app = join(site, "app");
  joinStyles(app);
  if (flag !== "--quick") {
    optimise(join(app, "explorer_bg.wasm"));
    minifyScripts(app);
  }
  stamp(site);
}
