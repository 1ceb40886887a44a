// Holds the source to the table of layers in docs/development.md.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const names = (cell) => [...cell.matchAll(/`(\w+)(?:\/|\.rs)?`/g)].map((match) => match[1]);

/** What each layer may import, in the table's order. The first row's files are open to all. */
function readTable() {
  const lines = /^\| `src\/` \|.*\n.*\n((?:\|.*\n)+)/m.exec(read("docs/development.md"))[1].trim().split("\n");
  const rows = lines.map((line) => line.split("|")).map((cells) => ({ layers: names(cells[1]), imports: names(cells[3]) }));
  return new Map(rows.flatMap(({ layers, imports }) => layers.map((layer) => [layer, [...rows[0].layers, ...imports]])));
}

const ALLOWED = readTable();
/** The crate's public names, such as `Rule`, and the layer of each. */
const HOMES = new Map([...read("src/lib.rs").matchAll(/^pub use (\w+)::(.*);/gm)].flatMap(([, layer, items]) => items.match(/\w+/g).map((item) => [item, layer])));
const FILES = readdirSync(new URL("../../src", import.meta.url), { recursive: true }).filter((path) => path.endsWith(".rs"));
const ENTRIES = ["lib", "main", "bin", "fuzzing"];
const layerOf = (path) => /^\w+/.exec(path)[0];

/** The source without its comments, or the tests at its end, which may use any layer. */
const codeOf = (source) => source.replaceAll(/^\s*\/\/.*/gm, "").replace(/^#\[cfg\(test\)\]\nmod \w+ \{[^]*/m, "");

/** The first name of each path in a `use` list, given the text from its opening brace. */
function heads(text) {
  const found = [];
  let [depth, isFirst] = [0, false];
  for (const [token] of text.matchAll(/\w+|[{},]/g)) {
    if (token === "{") isFirst = ++depth === 1;
    else if (token === "}" && --depth === 0) break;
    else if (token === ",") isFirst = depth === 1;
    else if (isFirst) [found[found.length], isFirst] = [token, false];
  }
  return found;
}

/** The layers that a file names, by `crate::` or by climbing out of its own with `super::`. */
function importsOf(path, source) {
  const depth = path.replace(/\/mod\.rs$/, "").split("/").length;
  const code = codeOf(source);
  const paths = code.matchAll(new RegExp(`\\b(?:crate::|(?:super::){${depth}})(\\w+|\\{)`, "g"));
  const used = [...paths].flatMap((match) => (match[1] === "{" ? heads(code.slice(match.index + match[0].length - 1)) : match[1]));
  return used.map((name) => HOMES.get(name) ?? name);
}

function breaches(path, source) {
  const layer = layerOf(path);
  return importsOf(path, source).filter((other) => other !== layer && ALLOWED.has(other) && !ALLOWED.get(layer).includes(other));
}

const shipped = FILES.filter((path) => !ENTRIES.includes(layerOf(path)) && !/\btests(\.rs$|\/)/.test(path));

test("the table lists every layer, and lets each import only from the rows before it", () => {
  assert.deepEqual([...new Set(shipped.map(layerOf))].toSorted(), [...ALLOWED.keys()].toSorted());
  const order = [...ALLOWED.keys()];
  const common = ALLOWED.get(order[0]);
  for (const [layer, imports] of ALLOWED) {
    for (const other of imports.filter((name) => !common.includes(name))) assert.ok(order.slice(0, order.indexOf(layer)).includes(other), `${layer} may import ${other}`);
  }
});

test("no layer imports one that the table does not give it", () => {
  assert.deepEqual(shipped.flatMap((path) => breaches(path, read(`src/${path}`)).map((other) => `src/${path} imports ${other}`)), []);
});

test("a forbidden import is found however it is written", () => {
  assert.deepEqual(breaches("study/luck.rs", "use crate::figure::label;"), ["figure"]);
  assert.deepEqual(breaches("study/luck.rs", "use crate::{\n    rule::{Rule, chart},\n    link::State,\n};"), ["link"]);
  assert.deepEqual(breaches("study/luck.rs", "use super::chart; fn f() { super::super::job::answer() }"), ["job"]);
  assert.deepEqual(breaches("study/mod.rs", "use super::chart::Chart;"), ["chart"]);
  assert.deepEqual(breaches("weights/shape.rs", "use crate::Rule;"), ["rule"]);
});

test("only the app and the package know of the browser", () => {
  const core = shipped.filter((path) => !["app", "js"].includes(layerOf(path)));
  assert.deepEqual(core.filter((path) => /\b(leptos|web_sys|js_sys|wasm_bindgen)\b/.test(codeOf(read(`src/${path}`)))), []);
});

test("dead code is excused only layer by layer, and only in builds that lack a layer's caller", () => {
  const excuses = FILES.flatMap((path) => read(`src/${path}`).match(/^.*dead_code.*$/gm) ?? []);
  assert.deepEqual(excuses.filter((line) => !/^#\[cfg_attr\(not\((all\()?feature = "app"/.test(line)), []);
});
