// node bench/run.mjs [CASE...]: prints the figures of docs/performance.md. It needs a build.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { listen } from "./app.mjs";
import { race, raceCold } from "./measure.mjs";
import { raceSuites } from "./suite.mjs";

const floor = (...rest) => ["floor", ...rest];
const own = (...rest) => ["passerby", ...rest];
const FLOW_ROUNDS = { rounds: 120, batch: 5 };

const figure = (value) => (value < 100 ? value.toPrecision(3) : value.toFixed(0));

/** A row for each contestant but the first, which is their yardstick. */
function print(results, unit = "ms") {
  const [[yardstick, base], ...others] = Object.entries(results);
  for (const [name, { value, ratio }] of others)
    console.log(
      `| ${name} | ${yardstick}: ${figure(base.value)} ${unit} | ${figure(value)} ${unit} | ${figure(ratio)} |`,
    );
}

const findChromium = () =>
  execFileSync("sh", ["-c", "command -v chromium-headless-shell || command -v chromium"], { encoding: "utf8" }).trim();

const FLOW = {
  floor: floor("flow"),
  "the flow, by URL": own("flow"),
  "the flow, in-process": own("flowInProcess"),
  "the flow, if no layout comes twice": own("flowOnNewLayouts"),
};

const CASES = {
  async suite() {
    for await (const results of raceSuites()) print(results);
  },

  flow: async () => print(await race(FLOW, FLOW_ROUNDS)),

  async peers() {
    const peers = {
      "supertest with cheerio": ["supertest", "withSupertest"],
      "happy-dom": ["peers", "withHappyDom"],
      "jsdom with Testing Library": ["peers", "withJsdom"],
    };
    print(
      await race(
        { ...FLOW, ...peers },
        { ...FLOW_ROUNDS, batches: { "happy-dom": 2, "jsdom with Testing Library": 1 } },
      ),
    );
  },

  async streamed() {
    print(
      await race({ floor: floor("streamedFlow"), "the flow, streamed by React": own("streamedFlow") }, FLOW_ROUNDS),
    );
  },

  async table() {
    print(
      await race(
        { floor: floor("table", 2000), "a table of 2,000 rows": own("table", 2000) },
        { rounds: 41, batch: 2 },
      ),
    );
    print(
      await race({ floor: floor("table", 20_000), "a table of 20,000 rows": own("table", 20_000) }, { rounds: 11 }),
    );
  },

  async memory() {
    const args = ["table", 20_000, await listen()];
    print(await raceCold({ floor: floor(...args), "peak memory with 20,000 rows": own(...args) }, "peakMiB", 5), "MiB");
  },

  async cold() {
    const args = ["flow", await listen()];
    print(
      await raceCold(
        { floor: floor(...args), "process start to the end of the first flow": own(...args) },
        "sinceStart",
        31,
      ),
    );
  },

  async failure() {
    print(
      await raceCold(
        { "one parse": floor("oneParse", 20_000), "a failure message on 20,000 rows": own("failure", 20_000) },
        "ms",
        7,
      ),
    );
  },

  async live() {
    print(
      await race(
        { "a bare round trip": floor("liveClick"), "a live click": own("liveClick", "/", "Add one") },
        { rounds: 200, batch: 20 },
      ),
    );
    const insert = (rows) => own("liveClick", `/?rows=${rows}`, "Append");
    print(
      await race(
        { "200 rows": insert(200), "a stream insert with 2,000 rows": insert(2000) },
        { rounds: 100, batch: 10 },
      ),
    );
  },

  async hypermedia() {
    print(
      await race(
        { floor: floor("htmxFlow"), "the htmx flow": own("htmxFlow"), "the same on htmx 4": own("htmx4Flow") },
        FLOW_ROUNDS,
      ),
    );
    print(
      await race(
        {
          floor: floor("flow"),
          "the flow, boosted by htmx 2": own("boostedFlow", "2.0.11", "hx-boost"),
          "the same on htmx 4": own("boostedFlow", "4.0.1", "hx-boost:inherited"),
        },
        FLOW_ROUNDS,
      ),
    );
    print(await race({ floor: floor("turboFlow"), "the Turbo flow": own("turboFlow") }, FLOW_ROUNDS));
    print(
      await race(
        { "200 rows": own("htmxSwap", 200), "an htmx swap with 2,000 rows": own("htmxSwap", 2000) },
        { rounds: 60, batch: 5 },
      ),
    );
  },

  async stylesheets() {
    const kept = { "cache-control": "max-age=3600" };
    const [plain, styled] = [own("styledFlow", kept), own("styledFlow", kept, { stylesheets: true })];
    const tagged = own("styledFlow", { etag: '"1"' }, { stylesheets: true });
    print(
      await race(
        { "no option": plain, "the flow with Bootstrap's sheet": styled, "the same, asked for by its ETag": tagged },
        FLOW_ROUNDS,
      ),
    );
    print(await raceCold({ "no option": plain, "the first flow with that sheet": styled }, "ms", 11));
  },

  async trace() {
    print(
      await race(
        { "no option": own("flow"), "the flow with a trace": own("flow", null, { trace: true }) },
        { rounds: 40, batch: 5 },
      ),
    );
  },

  async auto() {
    const executablePath = findChromium();
    const options = { browser: { when: "needed", executablePath } };
    const styled = (given) => own("styledFlow", { "cache-control": "max-age=3600" }, given);
    print(
      await race(
        { stylesheets: styled({ stylesheets: true }), "auto, if no step needs a script": styled(options) },
        FLOW_ROUNDS,
      ),
    );
    const contestants = {
      Playwright: ["playwright", "flow", executablePath, true],
      "auto, if the last page needs one": own("scriptedFlow", options),
    };
    print(await race(contestants, { rounds: 9, warmUp: 2 }));
  },

  async browser() {
    const executablePath = findChromium();
    const options = { browser: { executablePath } };
    const rounds = { rounds: 9, warmUp: 2 };
    print(
      await race(
        { Playwright: ["playwright", "flow", executablePath], "the flow in a browser": own("flow", null, options) },
        rounds,
      ),
    );
    print(
      await race(
        {
          "200 rows": own("twoClicks", 200, options),
          "two clicks in a browser with 2,000 rows": own("twoClicks", 2000, options),
        },
        rounds,
      ),
    );
  },
};

const names = process.argv.slice(2);
for (const name of names)
  assert(Object.hasOwn(CASES, name), `There is no case "${name}". The cases are ${Object.keys(CASES).join(", ")}.`);
console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log("| case | yardstick | measured | ratio |\n| --- | --- | --- | --- |");
for (const name of names.length > 0 ? names : Object.keys(CASES)) await CASES[name]();
