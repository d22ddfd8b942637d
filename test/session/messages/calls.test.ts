// Each call that a failure prints is run, and must reach the element that it is for.
import { visit } from "passerby";
import * as queries from "passerby/query";
import { describe, expect, test } from "vitest";
import { causeOf } from "./failure.ts";

const callsIn = (message: string) => message.match(/(?<=^ {4})\w+\(.*/gm) ?? [];

/** What the app hears if each printed call is run on a new page, and the form is then sent. */
async function outcomes(html: string, steps) {
  const message = await causeOf(html, steps);
  const heard = [];
  for (const call of callsIn(message)) {
    const app = (request, response) => {
      if (request.url !== "/") heard.push(decodeURIComponent(request.url));
      response.setHeader("content-type", "text/html; charset=utf-8").end(`<!doctype html>${html}`);
    };
    const session = await new Function("page", ...Object.keys(queries), `return page.${call}`)(
      visit(app, "/"),
      ...Object.values(queries),
    );
    if (session.path === "/") await session.submitForm("form");
  }
  return heard;
}

const form = (fields: string) => `<form action=/s>${fields}</form>`;

describe("words beside a field without a label", () => {
  test.for([
    ["a cell", "<table><tr><td>Town:<td><input name=a><tr><td><b>Land</b> *<td><span><input name=b></span></table>"],
    ["the text before it", "Town <input name=a> Land: <input name=b>"],
    ["the line above", "<p>Town<br><input name=a></p><h3>Land</h3><div><input name=b></div>"],
    ["a term", "<dl><dt>Town<dd><input name=a><dt>Land of birth<dd><input name=b></dl>"],
    ["a legend", "<input name=a><fieldset><legend>Land</legend><p>As in your passport</p><input name=b></fieldset>"],
    ["the head of a column", "<table><tr><th>Town<th>Land<tr><td><input name=a><td><input name=b></table>"],
    ["a label that names nothing", "<input name=a><label for=nothing>Land</label><input name=b>"],
  ])("in %s", async ([, fields]) => {
    expect(await outcomes(form(fields), (page) => page.fillIn("Land", "x"))).toEqual(["/s?a=&b=x"]);
  });

  test("name it in the first line, and guess nothing", async () => {
    expect(await causeOf(form("Land <input name=b>"), (page) => page.fillIn("Land", "x"))).toMatchInlineSnapshot(`
      "ElementError: No field is labelled "Land". Those words stand beside <input name="b">, which has no label.
        To reach it, with css from passerby/query:
          fillIn(css("[name='b']"), "x")
        Fields on the page: <input name="b"> (no label)"
    `);
  });

  test("lead to each of several", async () => {
    const html = form("<table><tr><th>Born<td><input name=d[]> / <input name=d[]></table>");
    expect(await outcomes(html, (page) => page.fillIn("Born", { with: 7 }))).toEqual(["/s?d[]=7&d[]="]);
    const legend = form("<fieldset><legend>Born</legend><p>Day <input name=d[]><p>Year <input name=d[]></fieldset>");
    expect(await outcomes(legend, (page) => page.fillIn("Born", 7))).toEqual(["/s?d[]=7&d[]=", "/s?d[]=&d[]=7"]);
  });

  test.for([
    ["<input type=checkbox name=a> Mail <input type=checkbox name=b> Post", (page) => page.check("Post"), "b=on"],
    ["<input type=checkbox name=a checked> Mail", (page) => page.uncheck("Mail"), ""],
    ["<input type=radio name=r value=1> Yes <input type=radio name=r value=0> No", (page) => page.choose("No"), "r=0"],
    ["Size <select name=s><option>S<option>L</select>", (page) => page.select("Size", "L"), "s=L"],
    ["Size <select name=s><option>S<option>L</select>", (page) => page.fillIn("Size", "L"), "s=L"],
    ["Note <input name=n value=old>", (page) => page.clear("Note"), "n="],
  ])("lead to the right step in %s", async ([fields, steps, query]) => {
    expect(await outcomes(form(fields), steps)).toEqual([`/s?${query}`]);
  });

  test("never show a password", async () => {
    const message = await causeOf(form("Word <input type=password name=w>"), (page) => page.fillIn("Word", "mellon"));
    expect(callsIn(message)).toEqual([`fillIn(css("[name='w']"), "***")`]);
  });
});

test.for([
  [form("<input name=q>"), (page) => page.fillIn("q", "x"), "/s?q=x"],
  [form("<button name=b value=1>Send</button>"), (page) => page.clickLink("Send"), "/s?b=1"],
  [form("<label>Mail <input type=checkbox name=m></label>"), (page) => page.fillIn("Mail", "x"), "/s?m=on"],
  [
    form("<select name=s aria-label=Size><option>S<option value=l>Large</select>"),
    (page) => page.select("Size", "l"),
    "/s?s=l",
  ],
  [
    form("<label>Tick <input type=checkbox name=t></label><label>Tock</label>"),
    (page) => page.clickButton("Tick"),
    "/s?t=on",
  ],
])("a near miss in %s", async ([html, steps, expected]) => {
  expect(await outcomes(html, steps)).toEqual([expected]);
});

describe("an ambiguity", () => {
  const links = (each: (n: number) => string) => [1, 2, 3].map(each).join("");

  test.for([
    ["rows", `<table>${links((n) => `<tr><td>Row ${n}<td><a href=/${n}>Edit</a>`)}</table>`],
    ["rows whose words overlap", `<ul>${links((n) => `<li>${"Oak ".repeat(n)}<a href=/${n}>Edit</a>`)}</ul>`],
    ["odd ids", links((n) => `<p id='${n} "x'><a href=/${n}>Edit</a>`)],
    [
      "long addresses",
      `<a hidden href=/0>Edit</a><a href=/0>Edit all</a>${links((n) => `<a href="/${n}#${"x".repeat(70)}">Edit</a>`)}`,
    ],
  ])("of links in %s", async ([, html]) => {
    for (const steps of [
      (page) => page.clickLink("Edit"),
      (page) => page.clickLink("Edit", { selector: "a", timeout: 0 }),
      (page) => page.click("a", "Edit"),
      (page) => page.click(queries.link("Edit")),
    ])
      expect(await outcomes(html, steps)).toEqual(["/1", "/2", "/3"]);
  });

  test("of radio buttons gives their values", async () => {
    const html = form(
      ["a=1", "b=1", "b=2"]
        .map((pair) => `<label><input type=radio name=${pair[0]} value=${pair[2]}> Yes</label>`)
        .join(""),
    );
    expect(await outcomes(html, (page) => page.choose("Yes"))).toEqual(["/s?a=1", "/s?b=1", "/s?b=2"]);
    expect(await causeOf(html, (page) => page.choose("Yes"))).toMatchInlineSnapshot(`
      "ElementError: The radio button "Yes" is ambiguous: 3 elements match.
        Matches: <input type="radio" name="a"> with value "1" in <form action="/s">, <input type="radio" name="b"> with value "1" in <form action="/s">, <input type="radio" name="b"> with value "2" in <form action="/s">
        To reach each:
          choose("Yes", { selector: "[name='a'][value='1']" })
          choose("Yes", { selector: "[name='b'][value='1']" })
          choose("Yes", { selector: "[value='2']" })"
    `);
  });

  test("of fields with loose labels", async () => {
    const html = form("<label>Town * <input name=t></label><label>Town: <input name=t></label>");
    expect(await outcomes(html, (page) => page.fillIn("Town", "x"))).toEqual(["/s?t=x&t=", "/s?t=&t=x"]);
  });

  test("of options", async () => {
    const html = form("<select name=s aria-label=Town><option>-<option value=1>Paris<option value=2>Paris</select>");
    expect(await outcomes(html, (page) => page.select("Town", "Paris"))).toEqual(["/s?s=1", "/s?s=2"]);
  });

  test("of forms", async () => {
    const html = "<form action=/1><input name=n></form><form action=/2><input name=n></form>";
    expect(await outcomes(html, (page) => page.submitForm("form", { n: "x" }))).toEqual(["/1?n=x", "/2?n=x"]);
  });

  test.for([
    ["<link rel=stylesheet href=/a.css><div class=m7><a href=/1>Go</a></div><a href=/2>Go</a>", true],
    ["<style>nav > a { display: none }</style><nav><a href=/1>Go</a></nav><a href=/2>Go</a>", true],
    ["<link rel=stylesheet href=/a.css><ul><li id=r1><a href=/1>Go</a><li id=r2><a href=/2>Go</a></ul>", false],
    ["<style>a { color: red }</style><nav><a href=/1>Go</a></nav><a href=/2>Go</a>", false],
  ])("says whether style sheets may settle it: %s", async ([html, says]) => {
    expect((await causeOf(html, (page) => page.clickLink("Go"))).includes("stylesheets: true")).toBe(says);
  });
});
