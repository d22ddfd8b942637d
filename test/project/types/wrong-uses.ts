// Compiled, never run. A line below a `@ts-expect-error` must fail to compile, and every other line must compile.
import { expect as jestExpect } from "@jest/globals";
import type { Session, Target } from "passerby";
import * as html from "passerby/html";
import "passerby/jest";
import { button, css, type Query, role, textField, xpath } from "passerby/query";
import { sessionFixture } from "passerby/vitest";
import * as xml from "passerby/xml";
import { test as base, expect, expectTypeOf } from "vitest";

declare const session: Session;
declare const app: Target;

expectTypeOf(
  css(["nav", { a: { id: 7, hidden: false } }], { count: "any" })
    .has("i")
    .at(1),
).toEqualTypeOf<Query>();
session
  .fillIn(textField(/name/), "Sam")
  .within(role("row", { text: "Sam" }), (row) => row.clickButton(button("Delete")));
// @ts-expect-error an unknown option
css("p", { cuont: 1 });
// @ts-expect-error a count that is no number
css("p").count("all");
// @ts-expect-error a visibility that does not exist
css("p").visible("yes");
// @ts-expect-error a query in place of a selector
css(css("p"));
// @ts-expect-error a shorthand value that may be missing
css({ id: undefined });
// @ts-expect-error a pattern in place of an expression
xpath(/p/);
// @ts-expect-error no text
button();
// @ts-expect-error a pattern in place of a role
role(/button/);
// @ts-expect-error an object that only looks like a query
session.assertHas({ toString: () => "p" });
// @ts-expect-error a query in place of a value
session.fillIn("Name", textField("Name"));

expectTypeOf(html.all(session, "p").map(html.text)).toEqualTypeOf<string[]>();
expectTypeOf(html.attr(html.find(session, css("a")), "href")).toEqualTypeOf<string | null>();
expectTypeOf(html.table(session)).toEqualTypeOf<(string | null)[][]>();
expectTypeOf(html.table(session, { only: ["A", 2], except: 1 })).toEqualTypeOf<(string | null)[][]>();
expectTypeOf(html.table(session, { only: "A", update: Number })).toEqualTypeOf<(number | null)[]>();
expectTypeOf(html.table(session, { as: "objects", only: "A" })).toEqualTypeOf<Record<string, string | null>[]>();
expectTypeOf(html.inspect(session)).toEqualTypeOf<Session>();
// @ts-expect-error a match that may be null
html.text(html.find(session, "p"));
// @ts-expect-error a chain that was not awaited
html.all(session.visit("/"), "p");
// @ts-expect-error a shape that does not exist
html.table(session, { as: "maps" });
// @ts-expect-error an unknown option
html.table(session, { columns: [1] });
// @ts-expect-error an XML node
html.text(xml.parse("<a/>"));

expectTypeOf(xml.all(session, "//loc").map(xml.text)).toEqualTypeOf<string[]>();
// @ts-expect-error a query in place of XPath
xml.all(session, css("p"));
// @ts-expect-error an HTML node
xml.text(html.findOne(session, "p"));
// @ts-expect-error a list in place of one node
xml.text(xml.all(session, "//loc"));

const test = base.extend<{ session: Session }>({ session: sessionFixture(app, { timeout: 0 }) });
test("", ({ session }) => session.visit("/"));
// @ts-expect-error an unknown option
sessionFixture(app, { timeuot: 0 });

expectTypeOf(expect(session).not.toHaveElement("p", "a", { count: 1 })).toEqualTypeOf<Promise<void>>();
expectTypeOf(jestExpect(session).not.toHavePath("/", { queryParams: { a: 1 } })).toEqualTypeOf<Promise<void>>();
// @ts-expect-error no selector
expect(session).toHaveElement();
// @ts-expect-error an option of another matcher
expect(session).not.toHaveText("a", { count: 1 });
// @ts-expect-error a number for a path
jestExpect(session).toHavePath(404);
