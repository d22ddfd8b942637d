import fc from "fast-check";
import { createSession, LiveError } from "passerby";
import { expect, test } from "vitest";
import { parseFragment } from "../../../src/dom/parse.ts";
import { innerHtml } from "../../../src/dom/serialize.ts";
import { joined } from "../../../src/drivers/live/render/markup.ts";
import { Reparser } from "../../../src/drivers/live/render/reparse.ts";
import { parseSource } from "../../../src/drivers/live/render/source.ts";
import { createLiveServer } from "../../helpers/live-server.ts";
import { diffOf, htmlOf, pageStates } from "./render-model.ts";

const seed = Number(process.env.SEED ?? 20261218);
const runs = (count: number) => ({ seed, numRuns: count * Number(process.env.TIMES ?? 1) });

test("any sequence of diffs, patched in, equals a fresh render", async () => {
  await fc.assert(
    fc.asyncProperty(pageStates, fc.constantFrom("d", "k"), async (states, rows) => {
      const diffs = states.map((state, index) => diffOf(states[index - 1], state, rows));
      const live = createLiveServer({ rendered: diffs.shift(), onEvent: () => diffs.shift() });
      await using session = await createSession(live.server).visit("/");
      for (const [index, state] of states.entries()) {
        if (index > 0) await session.unwrap((driver) => driver.kind === "live" && driver.pushEvent("next"));
        const shown = /<div id="main"[^>]*>(.*)<\/div><\/body>/s.exec(session.html)?.[1];
        expect(shown?.replace(/ data-phx-(id|component)="\w+"/g, "")).toBe(innerHtml(parseFragment(htmlOf(state))));
      }
    }),
    runs(100),
  );
});

test("parsing only what changed gives the tree of a whole parse, however broken the markup", () => {
  const tags = "div p b a ul li table tr td select option form textarea svg template pre button h1".split(" ");
  const junk = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    "<!--",
    "-->",
    '<i title="',
    '"',
    ">",
    "<",
    "&amp",
    "\n",
    "\r\n",
  );
  const { sound } = fc.letrec<{ sound: string[] }>((tie) => ({
    sound: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      fc.constantFrom(
        ["x"],
        [" "],
        ["<br>"],
        ["<input>"],
        ["<em>", "e", "</em>"],
        ["<table>", "<tbody>", "<tr><td>c</td></tr>", "</tbody>", "</table>"],
      ),
      fc
        .tuple(
          fc.constantFrom("div", "span", "b", "section", "ul", "form", "p", "svg"),
          fc.array(tie("sound"), { maxLength: 4 }),
        )
        .map(([tag, inner]) => [`<${tag}>`, ...inner.flat(), `</${tag}>`]),
    ),
  }));
  const change = fc.tuple(
    fc.nat(),
    fc.oneof(
      junk,
      fc.constant(""),
      sound.map((parts) => parts.join("")),
    ),
    fc.boolean(),
  );
  const shape = (root) =>
    JSON.stringify(root, (key, value) => (key === "starts" || key === "length" ? undefined : value));
  fc.assert(
    fc.property(
      fc.array(sound, { minLength: 2 }),
      fc.array(fc.array(change, { maxLength: 3 }), { minLength: 1 }),
      (start, rounds) => {
        const parser = new Reparser(2000);
        const original = start.flat();
        parser.parse(joined(["<div>", ...original, "</div>"]));
        for (const changes of rounds) {
          const parts = [...original];
          for (const [at, text, adds] of changes)
            parts[at % parts.length] = adds ? parts[at % parts.length] + text : text;
          const whole = parseSource(`<div>${parts.join("")}</div>`, 2000).root;
          expect(shape(parser.parse(joined(["<div>", ...parts, "</div>"])))).toBe(shape(whole));
        }
      },
    ),
    runs(300),
  );
});

test("what an edit does not reach is not parsed again", () => {
  const parser = new Reparser(2000);
  const page = (count: string) => joined(["<main><nav><a>Home</a></nav><p>", count, "</p><footer>End</footer></main>"]);
  const [before, after] = ["1", "22"].map((count) => parser.parse(page(count)).children[0].children);
  expect(after.map((child, index) => child === before[index])).toEqual([true, false, true]);
});

test("a mangled frame gives a LiveError and nothing else", async () => {
  const reply = {
    status: "ok",
    response: {
      diff: {
        0: { k: { 0: [0, { 0: "x" }], 1: { 0: { s: 0, r: 1 } }, kc: 2 } },
        1: { k: { 0: { 0: "r" }, kc: 1 }, stream: ["0", [["r", -1, 5, false]], ["q"], true] },
        2: 2,
        c: { 2: { s: -1, 0: "two" } },
        p: { 0: ["<b phx-mounted='[[\"show\",{}]]'></b>"] },
        e: [["ping", {}]],
        t: "Title",
      },
    },
  };
  const rendered = {
    s: ["<button phx-click=go>Go</button>", "<ul id=s phx-update=stream>", "</ul>", ""],
    0: { s: ["<p>", "</p>"], k: { 0: { 0: "a" }, kc: 1 } },
    1: { s: ['<li id="', '"></li>'], k: { kc: 0 }, stream: ["0", [], []] },
    2: 1,
    c: { 1: { s: ["<i>", "</i>"], 0: "one", r: 1 } },
  };
  const slots = (value) =>
    typeof value === "object" && value ? Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])]) : [];
  const garbage = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, 1, 2, -1, 1e9, 0.5, { s: 1 }, { d: [[2]] }, { s: ["", ""], 0: 2 }),
  );
  let failures = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(), garbage), { minLength: 1, maxLength: 3 }),
      fc.option(fc.nat(), { freq: 2 }),
      async (swaps, cut) => {
        const payload = structuredClone(reply);
        for (const [at, value] of swaps) {
          const all = slots(payload);
          const [holder, key] = all[at % all.length];
          holder[key] = value;
        }
        const live = createLiveServer({
          rendered,
          onMessage({ event, socket }) {
            if (event !== "event") return false;
            const frame = JSON.stringify([null, null, "lv:main", "diff", payload.response?.diff]);
            socket.send(cut !== null && cut % 5 === 0 ? frame.slice(0, cut % frame.length) : frame);
            return false;
          },
        });
        await using session = await createSession(live.server).visit("/");
        await session.clickButton("Go").catch((error) => {
          expect(error).toBeInstanceOf(LiveError);
          failures++;
        });
        await session.visit("/").assertHas("i", "one");
      },
    ),
    runs(120),
  );
  expect(failures).toBeGreaterThan(30);
});
