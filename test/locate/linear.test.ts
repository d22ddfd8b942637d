import { text } from "passerby/query";
import { expect, test } from "vitest";
import { validateForm } from "../../src/default-actions/validate.ts";
import { parseDocument } from "../../src/dom/parse.ts";
import { Miss } from "../../src/errors/errors.ts";
import { selectAll } from "../../src/locate/css.ts";
import { findUsable } from "../../src/locate/find-one.ts";
import { namedFinder } from "../../src/locate/finders.ts";
import { FILLABLE } from "../../src/locate/kinds.ts";
import { searchOf } from "../../src/locate/query.ts";
import { match } from "../../src/locate/search.ts";

/** Makes every read of a node's name, attributes or neighbours count. */
function countReads(node, counter: { reads: number }) {
  for (const child of node.children ?? []) countReads(child, counter);
  for (const key of ["name", "attribs", "children", "parent", "data"]) {
    const value = node[key];
    const get = () => {
      counter.reads++;
      return value;
    };
    Object.defineProperty(node, key, { get });
  }
}

function readsToFind(label: string, field: (index: number) => string, fields: number) {
  const document = parseDocument(`<form>${Array.from({ length: fields }, (_, index) => field(index)).join("")}</form>`);
  const counter = { reads: 0 };
  countReads(document, counter);
  const found = findUsable({ finder: namedFinder(FILLABLE, label), visible: true, exact: true }, document);
  const outcome = found instanceof Miss ? found.explain().message : found.name;
  return { ...counter, outcome };
}

test.each([
  ["for", (n: number) => `<label for="f${n}">Field ${n}</label><input id="f${n}">`],
  ["wrapping", (n: number) => `<label>Field ${n} <input></label>`],
  ["aria-labelledby", (n: number) => `<p id="l${n}">Field ${n}</p><input aria-labelledby="l${n}">`],
])("ten times the %s labels take ten times the work, to find one or to explain a miss", (_, field) => {
  for (const [label, outcome] of [
    ["Field 49", "input"],
    ["Missing", "No field is labelled"],
  ]) {
    const [small, large] = [50, 500].map((fields) => readsToFind(label, field, fields));
    expect(large.outcome).toContain(outcome);
    expect(large.reads / small.reads).toBeGreaterThan(5);
    expect(large.reads / small.reads).toBeLessThan(11);
  }
});

function readsFor(markup: string, work: (document) => unknown) {
  const document = parseDocument(markup);
  const counter = { reads: 0 };
  countReads(document, counter);
  work(document);
  return counter.reads;
}

test.each([
  ["none", "required"],
  ["all", "checked"],
])("ten times the radio buttons, of which %s are checked, take ten times the work", (_, attribute) => {
  const [small, large] = [50, 500].map((count) =>
    readsFor(`<form>${`<input type=radio name=r ${attribute}>`.repeat(count)}</form>`, (document) => {
      selectAll(document, "input:invalid, :checked, :indeterminate");
      if (attribute === "checked") validateForm(selectAll(document, "form")[0]);
    }),
  );
  expect(large / small).toBeLessThan(11);
});

test.each([
  ["a selector", { ...searchOf("div"), text: "end" }],
  ["a selector that misses", { ...searchOf("div"), text: "nothing", exact: true }],
  ["text()", searchOf(text("end"))],
])("a search by text with %s reads each text a few times, however deep it lies", (_, search) => {
  const document = parseDocument(`${"<div>word ".repeat(300)}end`);
  const last = selectAll(document, "div").at(-1).children[0];
  const counter = { reads: 0 };
  countReads(last, counter);
  match(search, document);
  expect(counter.reads).toBeLessThan(50);
});
