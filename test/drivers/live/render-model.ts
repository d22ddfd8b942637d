import fc from "fast-check";

// A page as plain data, with a server's way of printing it and of telling a client what changed.

type Node =
  | string
  | { template: number; dynamics: Node[] }
  | { rows: { key: number; content: Node }[] }
  | { cid: number; content: Node };

const TEMPLATES = [
  { s: ["<section>", "</section>"], r: 1 },
  { s: ["<h2>Title</h2>", "<hr><article><span>static</span>", "</article>"] },
  { s: ["<table><tbody><tr><td>", "</td><td>fixed</td></tr></tbody></table>"], r: 1 },
  { s: ["", " and ", ""] },
];
const ROW = ['<aside class="row-', '">', "</aside>"];
const COMPONENT = ["<figure>", "</figure>"];

const texts = fc.constantFrom(
  "",
  "a",
  "b &amp; c",
  "é",
  "<b>bold</b>",
  "<input value=1>",
  '<i class="x"></i>',
  "<ul><li>1<li>2</ul>",
);

const { node } = fc.letrec<{ node: Node }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 3, depthSize: "medium" },
    texts,
    fc.record({ template: fc.nat(TEMPLATES.length - 1), dynamics: fc.tuple(tie("node"), tie("node")) }),
    fc.record({
      rows: fc.uniqueArray(fc.record({ key: fc.nat(4), content: tie("node") }), {
        selector: ({ key }) => key,
        maxLength: 4,
      }),
    }),
    fc.record({ cid: fc.constant(0), content: tie("node") }),
  ),
}));

/** Every place in a tree that holds a node. */
function places(holder: object, key: string | number): [object, string | number][] {
  const value = holder[key];
  if (typeof value === "string") return [[holder, key]];
  const inner = value.dynamics
    ? [0, 1].flatMap((index) => places(value.dynamics, index))
    : (value.rows ?? [value]).flatMap((each) => places(each, "content"));
  return [[holder, key], ...inner];
}

/** States of one page, each a few changes away from the one before. */
export const pageStates = fc
  .tuple(
    fc.array(fc.array(fc.tuple(fc.nat(), fc.option(node)), { minLength: 1, maxLength: 3 }), {
      minLength: 2,
      maxLength: 8,
    }),
    node,
    node,
  )
  .map(([rounds, ...dynamics]) => {
    let state = JSON.parse(JSON.stringify({ template: 1, dynamics }));
    let lastCid = 0;
    return rounds.map((changes) => {
      state = structuredClone(state);
      for (const [at, replacement] of changes) {
        const all = places({ state }, "state").slice(1);
        const [holder, key] = all[at % all.length];
        if (replacement === null) holder[key].rows?.reverse();
        else holder[key] = JSON.parse(JSON.stringify(replacement));
      }
      for (const [holder, key] of places({ state }, "state")) if (holder[key].cid === 0) holder[key].cid = ++lastCid;
      return state as Node;
    });
  });

const interleave = (statics: string[], dynamics: string[]) =>
  statics.map((text, index) => (dynamics[index - 1] ?? "") + text).join("");

export function htmlOf(node: Node): string {
  if (typeof node === "string") return node;
  if ("cid" in node) return interleave(COMPONENT, [htmlOf(node.content)]);
  if ("rows" in node)
    return node.rows.map(({ key, content }) => interleave(ROW, [String(key), htmlOf(content)])).join("");
  return interleave(TEMPLATES[node.template].s, node.dynamics.map(htmlOf));
}

const unlessEmpty = (diff: object) => (Object.values(diff).some((value) => value !== undefined) ? diff : undefined);

/** The diff from one state to the next, with comprehensions in the form of 1.0 ("d") or of later versions ("k"). */
export function diffOf(before: Node | undefined, after: Node, rows: string) {
  const c = {};

  function keyed(old, next) {
    const entries = next.rows.map(({ key, content }, index) => {
      const from = old?.rows?.findIndex((row) => row.key === key) ?? -1;
      if (from < 0) return { 0: String(key), 1: change(undefined, content) };
      const diff = unlessEmpty({ 1: change(old.rows[from].content, content) });
      return from === index ? diff : diff ? [from, diff] : from;
    });
    return { ...entries, kc: entries.length };
  }

  function change(old, next) {
    if (JSON.stringify(old) === JSON.stringify(next)) return undefined;
    if (typeof next === "string") return next;
    if (next.cid) {
      const isSame = old?.cid === next.cid;
      c[next.cid] = {
        0: change(isSame ? old.content : undefined, next.content),
        ...(!isSame && { s: COMPONENT, r: 1 }),
      };
      return isSame ? undefined : next.cid;
    }
    if (next.rows) {
      const s = old?.rows ? undefined : ROW;
      return rows === "k"
        ? { s, k: keyed(old, next) }
        : { s, d: next.rows.map(({ key, content }) => [String(key), change(undefined, content)]) };
    }
    const isSame = old?.template === next.template;
    const dynamics = TEMPLATES[next.template].s
      .slice(1)
      .map((_, index) => change(isSame ? old.dynamics[index] : undefined, next.dynamics[index]));
    return unlessEmpty({ ...dynamics, ...(!isSame && TEMPLATES[next.template]) });
  }

  return { ...change(before, after), c: unlessEmpty(c) };
}
