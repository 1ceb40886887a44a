// A program written against the release 548ce3e keeps its results. tests/released/record.js made
// calls.json by making the calls of calls.js with that release's own build.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { SHEETS, calls, departure, outcome } from "../released/calls.js";
import { lens, python } from "../support.js";

const released = JSON.parse(readFileSync(new URL("../released/calls.json", import.meta.url)));
const made = calls(lens, Buffer.from(python("workbook", SHEETS), "base64"));
const isExport = (name) => name.startsWith("exportCode");

test("every released function and option gives what it gave", () => {
  assert.deepEqual([...made.keys()], Object.keys(released));
  const departures = [...made].filter(([name]) => !isExport(name)).map(([name, call]) => departure(outcome(call), released[name], name));
  assert.deepEqual(departures.filter(Boolean), []);
});

test("exported code keeps every line that it had, and Pine gains only its precision", () => {
  for (const name of [...made.keys()].filter(isExport)) {
    const lines = made.get(name)().replace(/ precision = \d+,/, "").split("\n");
    assert.deepEqual(released[name].split("\n").filter((line) => !lines.includes(line)), [], name);
  }
});
