import { createSession, ElementError, NavigationError } from "passerby";
import { all, attr, find, findOne, metaTags, parse, text } from "passerby/html";
import { button, css, textField, xpath } from "passerby/query";
import { describe, expect, test } from "vitest";
import { pageApp } from "../helpers/serve.ts";
import { ids, open } from "../query/support.ts";

const HTML = `<div id=d><p id=a class="x y">One</p><p id=b hidden>Two</p></div> <p id=c>Three</p>`;

describe("input", () => {
  test("is a string, a node or an array of nodes, whose top elements can match", () => {
    expect(ids(HTML, "p")).toEqual(["a", "b", "c"]);
    expect(ids(find(HTML, "div"), "*")).toEqual(["d", "a", "b"]);
    expect(ids(all(HTML, "*"), "p")).toEqual(["a", "b", "c"]);
    expect(ids(find(HTML, "#a"), css("p"))).toEqual(["a"]);
    expect(ids(find(HTML, "div"), xpath("//*"))).toEqual(["d", "a"]);
    expect(ids([], "p")).toEqual([]);
  });

  test(":scope is each top element", () => {
    expect(ids(all("<ul><li id=a><ol><li id=b></ol></ul><ul><li id=c></ul>", "ul"), ":scope > li")).toEqual(["a", "c"]);
  });

  test("a node keeps the labels and the visibility that it has in its page", () => {
    const nodes = all(
      "<label for=a>Name</label><p><input id=a></p><div hidden><p><input id=b name=Name></p></div>",
      "p",
    );
    expect(ids(nodes, textField("Name"))).toEqual(["a"]);
  });

  test("a session is its document, and a scoped session its element", async () => {
    const session = await open(HTML).within("#d", (scoped) => {
      expect(ids(scoped, "*")).toEqual(["d", "a", "b"]);
      expect(attr(scoped, "id")).toBe("d");
    });
    expect(text(session)).toBe("One Two Three");
    expect(parse(session).map(({ name }) => name)).toEqual(["html"]);
  });

  test("a session without a page says so", () => {
    expect(() => all(createSession(pageApp("")), "p")).toThrow(NavigationError);
  });

  test.for([
    [null, "not null. Did find() match nothing?"],
    [undefined, "not a value of type undefined"],
    [Promise.resolve(), "await it first"],
    [["<p></p>"], "Expected an array of HTML nodes"],
    [Buffer.from("<p>"), "not a value of type Buffer"],
  ])("%o is refused", ([input, message]) => {
    expect(() => all(input, "p")).toThrow(TypeError);
    expect(() => find(input, "p")).toThrow(message);
  });
});

test.for([
  [{ testRole: "x", id: 7 }, "[test-role='x'][id='7']"],
  [{ test_role: "x", dataURLPath: "y" }, "[test-role='x'][data-url-path='y']"],
  [{ disabled: true, hidden: false }, "[disabled]"],
  [{ p: { class: "a" } }, "p[class='a']"],
  [{ nav: {}, a: { id: "x" }, lang: "en" }, "nav a[id='x'][lang='en']"],
  [["nav", { id: "a" }], "nav [id='a']"],
  [["ul, ol", ["> li"]], ":is(ul, ol) > li"],
  [{ "x-on:click": "a'\\" }, "[x-on\\3a click='a\\'\\\\']"],
])("the shorthand %j is %s", ([shorthand, selector]) => {
  expect(css(shorthand).compile().selector).toBe(selector);
});

test("a shorthand value is the whole attribute", () => {
  expect(ids(HTML, { p: { class: "x" } })).toEqual([]);
  expect(ids(HTML, { p: { class: "x y" } })).toEqual(["a"]);
});

test("all and find ignore a query's count, but not its parent's", () => {
  expect(ids(HTML, css("p").count(9))).toEqual(["a", "c"]);
  expect(attr(find(HTML, css("p")), "id")).toBe("a");
  expect(find(HTML, "table")).toBeNull();
  expect(() => all(HTML, css("p").nestedUnder("table"))).toThrow(ElementError);
  expect(() => all(HTML, "p >")).toThrow(TypeError);
});

describe("findOne", () => {
  test("gives the only match", () => {
    expect(String(findOne(HTML, "#c"))).toBe('<p id="c">Three</p>');
    expect(text(findOne(HTML, css("p").at(2)))).toBe("Three");
    expect(text(findOne("<button>Save all</button><button>Save</button>", button("Save")))).toBe("Save");
  });

  test("shows the selector and the matches otherwise", () => {
    expect(() => findOne(HTML, "table")).toThrow(ElementError);
    expect(() => findOne(HTML, "div p")).toThrow(/"div p".* found 2.*"One".*"Two"/s);
    expect(() => findOne(HTML, css("p").count(2))).toThrow(ElementError);
  });

  test("fails at the caller's line", () => {
    expect(() => findOne(HTML, "p")).toThrow(
      expect.objectContaining({
        stack: expect.stringMatching(/^ElementError: (?:(?!\n +at ).)*\n +at [^\n]*selecting\.test\.ts/s),
      }),
    );
  });
});

test("attr gives the value or null, and takes the name as written", () => {
  const html = `\n<!-- a link --><a test-role="x" download href="?a&amp;b"></a>\n`;
  expect(["href", "download", "test-role", "testRole", "constructor"].map((name) => attr(html, name))).toEqual([
    "?a&b",
    "",
    "x",
    null,
    null,
  ]);
  expect(attr(find(html, "p"), "id")).toBeNull();
});

test("text joins the non-blank texts outside scripts and styles", () => {
  const html =
    "<div> a\n  b <p>c<b>d</b></p> <script>1</script><style>2</style><!--3--><template>4</template>&nbsp;</div>";
  expect(text(html)).toBe("a b c d");
  expect(text(html, "|")).toBe("a b|c|d");
  expect(all(HTML, "p").map(text)).toEqual(["One", "Two", "Three"]);
  expect(() => text(html, 1)).toThrow(TypeError);
});

test.for([[HTML], [""], [[]]])("attr and text suggest .map for %j", ([input]) => {
  expect(() => text(input)).toThrow(ElementError);
  expect(() => attr(input, "id")).toThrow(".map(");
});

test("metaTags gives every attribute of each", () => {
  expect(metaTags(`<head><meta charset=utf-8><meta property="og:title" content="Hi"></head>`)).toStrictEqual([
    { charset: "utf-8" },
    { property: "og:title", content: "Hi" },
  ]);
});

test.for([
  ["<tr><td>1</td></tr>", ["tr"]],
  ["a <b>c</b> <!-- d --> <header></header>", ["", "b", "header"]],
  ["\ufeff<!-- a -->\n<!DOCTYPE html><p>", ["html"]],
  ["<body class=a>", ["html"]],
  ["", []],
])("parse(%j) gives %j", ([html, names]) => {
  expect(parse(html).map(({ name }) => name)).toEqual(names);
});

test("nodes compare by their markup, and have children", () => {
  expect(find(HTML, "#a")).toEqual(find(HTML, "#a"));
  expect(find(HTML, "#a")).not.toEqual(find(HTML, "#c"));
  expect(findOne(`<script>{"a":"<"}</script>`, "script").children).toMatchObject([
    { kind: "text", markup: '{"a":"<"}' },
  ]);
});
