import { all, find, formFields, inspect, normalize, parse, pretty, reject, table, text } from "passerby/html";
import { text as withText } from "passerby/query";
import { expect, onTestFinished, test, vi } from "vitest";
import { open } from "../query/support.ts";

test("normalize makes quoting uniform and drops blank text", () => {
  expect(normalize("<UL  id = 'a' >\n  <li class=b>x &#38; y<br/></li>\n</ul>")).toBe(
    '<ul id="a"><li class="b">x &amp; y<br></li></ul>',
  );
  expect(normalize("<!doctype html>\n<title>a</title>")).toBe(
    "<!DOCTYPE html><html><head><title>a</title></head><body></body></html>",
  );
});

test.each([
  "<pre><b>a</b> <b>b</b></pre>",
  "<textarea> </textarea>",
  "<p>&nbsp;</p>",
  "<template><td>a</td></template>",
  "<script>a < b</script><!--c-->",
])("normalize keeps %s", (html) => {
  expect(normalize(html)).toBe(html);
});

test("pretty indents by two", () => {
  expect(pretty("<div id=a>a &lt;\n b<p><br><i> </i></p><pre> x\n y</pre><!--c--></div><hr>").split("\n")).toEqual([
    '<div id="a">',
    "  a &lt; b",
    "  <p>",
    "    <br>",
    "    <i></i>",
    "  </p>",
    "  <pre> x",
    " y</pre>",
    "  <!--c-->",
    "</div>",
    "<hr>",
  ]);
});

test("inspect prints and gives its input back", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const nodes = parse("<p>a</p>");
  expect(inspect(nodes)).toBe(nodes);
  expect(inspect("<br>", "HERE")).toBe("<br>");
  expect(log.mock.calls).toEqual([["=== INSPECTED HTML:\n\n<p>\n  a\n</p>\n"], ["=== HERE:\n\n<br>\n"]]);
});

test("reject gives a copy without the matches and their contents", () => {
  const nodes = parse("<p>a<i>b<b>c</b></i>d</p><i>e</i>");
  expect(normalize(reject(nodes, "i"))).toBe("<p>ad</p>");
  expect(all(nodes, "i")).toHaveLength(2);
  expect(reject(find(nodes, "p"), "p")).toEqual([]);
});

test("reject leaves a session's page alone, and keeps what was typed", async () => {
  const session = await open(
    "<input name=a aria-label=A><input name=b value=1><select name=c><option>x</select>",
  ).fillIn("A", "typed");
  expect(formFields(reject(session, { name: "b" }))).toEqual({ a: "typed", c: "x" });
  await session.assertHas("[name=b]");
});

test("markup that is nested up to the limit can be read, and deeper markup is refused", () => {
  const html = `${"<div>".repeat(1990)}x`;
  expect([text(html), table(html), all(html, withText("x")).length]).toEqual(["x", [], 1]);
  expect(normalize(reject(html, "p"))).toBe(html + "</div>".repeat(1990));
  expect(pretty(html).split("\n")).toHaveLength(3981);
  expect(() => parse("<div>".repeat(2100))).toThrow("nested more than 2000 levels");
});
