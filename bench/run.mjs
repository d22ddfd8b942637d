// node bench/run.mjs [CASE...]: prints the table of docs/performance.md. It needs a build.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { parse } from "parse5";
import { visit } from "../dist/index.mjs";
import { launchChromium } from "../fixtures/conformance/http/launch.mjs";
import { app, listen, orders, pickedRows, SIGN_IN, styledApp, USER } from "./app.mjs";
import { floor } from "./floor.mjs";
import { hypermediaApp, hypermediaFlows } from "./hypermedia.mjs";
import { bareRoundTrip, listenLive } from "./live.mjs";
import { interleave, median } from "./measure.mjs";
import { passerby } from "./passerby.mjs";

const origin = await listen();
const [bare, byUrl, inProcess] = [floor(origin), passerby(origin), passerby(app)];
const flowInput = { SIGN_IN, USER };
const tableInput = (rows) => ({ rows, fields: orders(rows), picked: pickedRows(rows) });

const figure = (value) => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
const print = (name, base, own, ratio, target, unit = "ms") =>
  console.log(`| ${name} | ${figure(base)} ${unit} | ${figure(own)} ${unit} | ${figure(ratio)} | ${target} |`);
const printTimes = (name, base, own, target) => print(name, base.ms, own.ms, own.ratio, target);

/** Runs a case in fresh processes, in turns, and prints the medians of one of their figures. */
async function printFromChildren(title, name, input, rounds, key, target, unit) {
  const script = fileURLToPath(new URL("child.mjs", import.meta.url));
  const run = async (contestant) =>
    JSON.parse(
      (await promisify(execFile)(process.execPath, [script, contestant, name, origin, JSON.stringify(input)])).stdout,
    )[key];
  const pairs = [];
  for (let round = 0; round < rounds; round++) pairs.push([await run("floor"), await run("passerby")]);
  const medianOf = (pick) => median(pairs.map(pick));
  print(
    title,
    medianOf(([base]) => base),
    medianOf(([, own]) => own),
    medianOf(([base, own]) => own / base),
    target,
    unit,
  );
}

const CASES = {
  async flow() {
    const times = await interleave(
      { floor: () => bare.flow(flowInput), url: byUrl.flow, local: inProcess.flow },
      { rounds: 120, batch: 4 },
    );
    printTimes("the flow, by URL", times.floor, times.url, "1.4");
    printTimes("the flow, in-process", times.floor, times.local, "1.25");
  },

  async table() {
    for (const [rows, rounds] of [
      [2000, 41],
      [20_000, 11],
    ]) {
      const input = tableInput(rows);
      const times = await interleave(
        { floor: () => bare.table(input), own: () => byUrl.table(input) },
        { rounds, batch: 2 },
      );
      printTimes(`a table of ${rows} rows`, times.floor, times.own, "1.5");
    }
  },

  memory: () =>
    printFromChildren("peak memory with 20000 rows", "table", tableInput(20_000), 5, "peakMiB", "1.5", "MiB"),

  cold: () => printFromChildren("process start to the end of the first flow", "flow", flowInput, 21, "ms", "1.2"),

  async live() {
    const liveOrigin = await listenLive();
    const [counter, short, long] = await Promise.all(
      ["/", "/?rows=200", "/?rows=2000"].map((path) => visit(liveOrigin, path)),
    );
    const clicks = await interleave(
      { bare: await bareRoundTrip(liveOrigin), own: () => counter.clickButton("Add one") },
      { rounds: 200, batch: 20 },
    );
    await counter.assertHas("#count", "Count: 5000");
    printTimes(
      "a live click, against a bare round trip",
      clicks.bare,
      clicks.own,
      `2 x + 0.2 ms = ${figure(2 * clicks.bare.ms + 0.2)} ms`,
    );
    const inserts = await interleave(
      { short: () => short.clickButton("Append"), long: () => long.clickButton("Append") },
      { rounds: 100, batch: 10 },
    );
    await long.assertHas("li", { count: 2000 }).assertHas("#song-3250");
    printTimes("a stream insert with 2000 rows, against 200", inserts.short, inserts.long, "3");
  },

  async failure() {
    const markup = await (await fetch(`${origin}/orders/20000`)).text();
    const pairs = [];
    for (let round = 0; round < 9; round++) {
      // A page of its own each time, so that the message pays for every index that it needs.
      const session = await visit(origin, "/orders/20000");
      const fail = () => assert.rejects(session.check("Pick ordre 19999"), /Did you mean "Pick order 19999"/);
      pairs.push(await interleave({ parse: () => parse(markup), own: fail }, { rounds: 1, warmUp: 0 }));
    }
    const medianOf = (pick) => median(pairs.map(pick));
    print(
      "a failure message on 20000 rows, against one parse",
      medianOf(({ parse }) => parse.ms),
      medianOf(({ own }) => own.ms),
      medianOf(({ own }) => own.ratio),
      "1",
    );
  },

  async hypermedia() {
    const own = await listen(createServer(hypermediaApp));
    for (const [name, flows] of Object.entries(hypermediaFlows(own))) {
      const times = await interleave(flows, { rounds: 120, batch: 4 });
      printTimes(`the ${name} flow`, times.floor, times.own, "1.4");
    }
    const [short, long] = await Promise.all([200, 2000].map((rows) => visit(own, `/htmx/${rows}`, { htmx: true })));
    const swaps = await interleave(
      { short: () => short.clickButton("Refresh"), long: () => long.clickButton("Refresh") },
      { rounds: 60, batch: 5 },
    );
    await long.assertHas("#last", "Contact 0");
    printTimes("an htmx swap with 2000 rows, against 200", swaps.short, swaps.long, "3");
  },

  async stylesheets() {
    const css = await readFile(new URL("../node_modules/bootstrap/dist/css/bootstrap.css", import.meta.url));
    const serve = (headers) => listen(createServer(styledApp(css, headers)));
    const [kept, tagged] = [await serve({ "cache-control": "max-age=3600" }), await serve({ etag: '"1"' })];
    const options = { stylesheets: true };
    await passerby(kept).flow();
    const start = performance.now();
    await passerby(kept, options).flow();
    const firstUse = performance.now() - start;
    const times = await interleave(
      { plain: passerby(kept).flow, kept: passerby(kept, options).flow, tagged: passerby(tagged, options).flow },
      { rounds: 120, batch: 4 },
    );
    printTimes("the flow with Bootstrap's sheet, against none", times.plain, times.kept, "1.3");
    printTimes("the same, if each page must ask for the sheet again", times.plain, times.tagged, "");
    print("the first flow with it", times.plain.ms, firstUse, firstUse / times.plain.ms, "150 ms more");
  },

  async browser() {
    const executablePath = execFileSync("sh", ["-c", "command -v chromium-headless-shell || command -v chromium"], {
      encoding: "utf8",
    }).trim();
    const options = { browser: { executablePath } };
    const browser = await launchChromium([], executablePath);
    const { playwrightFlow } = await import("./playwright.mjs");
    const times = await interleave(
      { playwright: () => playwrightFlow(browser, origin), own: passerby(origin, options).flow },
      { rounds: 7, batch: 1, warmUp: 1 },
    );
    printTimes("the flow in a browser, against Playwright", times.playwright, times.own, "1");
    const [short, long] = await Promise.all([200, 2000].map((rows) => visit(origin, `/orders/${rows}`, options)));
    const toggle = (session) => () => session.check("Pick order 3").uncheck("Pick order 3");
    const steps = await interleave({ short: toggle(short), long: toggle(long) }, { rounds: 9, batch: 1, warmUp: 1 });
    printTimes("two clicks in a browser with 2000 rows, against 200", steps.short, steps.long, "");
    await browser.close();
  },

  async peers() {
    for (const [name, flow] of Object.entries((await import("./peers.mjs")).peers(origin))) {
      const times = await interleave({ floor: () => bare.flow(flowInput), flow }, { rounds: 15, batch: 3 });
      printTimes(`the flow, ${name}`, times.floor, times.flow, "");
    }
  },
};

const [, script, ...names] = process.argv;
for (const name of names)
  assert(Object.hasOwn(CASES, name), `There is no case "${name}". The cases are ${Object.keys(CASES).join(", ")}.`);
if (names.length === 0) {
  console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}\n`);
  console.log("| case | floor | measured | ratio | target |\n| --- | --- | --- | --- | --- |");
  // Each in a process of its own, so that none inherits the heap of another.
  for (const name of Object.keys(CASES)) execFileSync(process.execPath, [script, name], { stdio: "inherit" });
}
for (const name of names) await CASES[name]();
process.exit();
