import { ElementError } from "passerby";
import { all, attr, find, findOne, parse, pretty, text } from "passerby/xml";
import { describe, expect, test } from "vitest";

const FEED = `<?xml version="1.0"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
  <!-- two entries -->
  <title>News</title>
  <entry id="1"><title>One &amp; <![CDATA[<all>]]></title><views>9</views></entry>
  <entry id="2" xmlns:m="urn:media"><title>T<!-- -->wo</title><views>10</views><m:title m:size="3">Picture</m:title>
    <div xmlns="http://www.w3.org/1999/xhtml"><p>a\n  <b>b</b>c</p></div>
  </entry>
</feed>`;

test.for([
  ["/feed/entry/title", ["One & <all>", "Two"]],
  ["title", ["News"]],
  ["//entry/@id", ["1", "2"]],
  ["//entry/title/text()", ["One & <all>", "Two"]],
  ["//m:title | //@m:size", ["Picture", "3"]],
  ["//div/p", ["a b c"]],
  ["/*/@*", ["en"]],
  ["/feed/node()[1]", ["News"]],
  ["//entry[views > 9]/title", ["Two"]],
  ["/feed[contains(entry/title, 'One')]/title[lang('en')]", ["News"]],
  ["//Title", []],
])("%s selects %j, with no set-up for namespaces", ([xpath, texts]) => {
  expect(all(FEED, xpath).map(text)).toEqual(texts);
});

test("String(node) is its markup, value or text", () => {
  const strings = ["//entry/title", "//m:title", "//@id", "//entry//text()"].map((xpath) => String(find(FEED, xpath)));
  expect(strings).toEqual([
    "<title>One &amp; &lt;all&gt;</title>",
    '<m:title m:size="3">Picture</m:title>',
    "1",
    "One & <all>",
  ]);
  expect(find(FEED, "//@id")).toMatchObject({ kind: "attribute", name: "id", markup: "1" });
});

test("parse gives the root element, without comments or blank text", () => {
  expect(String(parse('<!--a--><a xmlns="u" b="&#10;&quot;">\n <!--b--> <?c?><b> </b></a>'))).toBe(
    '<a xmlns="u" b="&#10;&quot;"><b/></a>',
  );
});

test("from a node, // stays inside it, while a relative path may leave it", () => {
  const [first, second] = all(FEED, "//entry");
  expect(all(first, "//title").map(text)).toEqual(["One & <all>"]);
  expect(text(findOne(second, "/entry/title"))).toBe("Two");
  expect(text(findOne(second, "../title"))).toBe("News");
  expect(attr(findOne(findOne(first, "//entry"), "following-sibling::*"), "id")).toBe("2");
  expect(text(findOne(findOne(first, "@id"), "../views"))).toBe("9");
});

test("find gives the first or null, and findOne the only one", () => {
  expect(find(FEED, "//nothing")).toBeNull();
  expect(() => findOne(FEED, "//nothing")).toThrow(
    new ElementError('Expected one match of "//nothing", but found none.'),
  );
  expect(() => findOne(FEED, "//views")).toThrow("found 2.\n  Matches: <views>9</views>, <views>10</views>");
});

test("attr gives the value or null", () => {
  expect(["xml:lang", "xmlns", "lang"].map((name) => attr(FEED, name))).toEqual([
    "en",
    "http://www.w3.org/2005/Atom",
    null,
  ]);
  expect(attr(null, "id")).toBeNull();
  expect(() => attr(all(FEED, "//entry"), "id")).toThrow(/got 2.*\.map/);
  expect(() => text(all(FEED, "//nothing"))).toThrow(ElementError);
});

test.for([
  [FEED, "//entry[", "not a valid XPath"],
  [FEED, "count(//entry)", "must select nodes"],
  [FEED, "/", 'The root element is "/*"'],
  [FEED, "//nothing/atom:link", 'the prefix "atom", which the document does not declare. Its prefixes are: xml, m.'],
  [null, "//a", "not null"],
])("wrong call %# is a TypeError", ([xml, xpath, message]) => {
  expect(() => all(xml, xpath)).toThrow(TypeError);
  expect(() => all(xml, xpath)).toThrow(message);
});

test("pretty indents and sorts, so that documents compare in any order", () => {
  const expected = [
    "<r>",
    "  <a/>",
    '  <b x="1" y="2">',
    "    <c>1 &lt; 2</c>",
    "    <c>2</c>",
    "    t",
    "  </b>",
    "</r>",
  ];
  expect(pretty("<r><b y='2' x='1'>t<c>2</c><c> 1 &lt; 2\n</c></b><a></a></r>").split("\n")).toEqual(expected);
  expect(pretty('<r><a/>\n<b x="1" y="2"><c>1 &lt; 2</c><c>2</c>t</b></r>').split("\n")).toEqual(expected);
});

describe("malformed XML", () => {
  test.for([
    ["<a>\r\n <b></a>", 2, 5, 'found end tag "a" but expected "b"'],
    ["<a>x & y</a>", 1, 6, 'must be written "&amp;"'],
    ["<a>&nbsp;</a>", 1, 4, 'unknown entity "nbsp"'],
    ["\n<?xml version='1.0'?><a/>", 2, 3, "nothing may come before the XML declaration"],
    ["<a/><b/>", 1, 6, "single root element"],
    ["<x:a/>", 1, 2, 'prefix "x"'],
    ["<a>\u0001</a>", 1, 4, 'unexpected "\\u0001'],
    ["", 1, 1, "it ends too early"],
  ])("%j gives its line and column", ([xml, line, column, reason]) => {
    expect(() => parse(xml)).toThrow(expect.objectContaining({ name: "SyntaxError", line, column }));
    expect(() => parse(xml)).toThrow(`at line ${line}, column ${column}: `);
    expect(() => parse(xml)).toThrow(reason);
  });

  test("a byte order mark in a string is none", () => {
    expect(text("\ufeff<?xml version='1.0'?><a>b</a>")).toBe("b");
  });
});

describe("entities", () => {
  test("internal ones are expanded", () => {
    expect(text(`<!DOCTYPE a [<!ENTITY who "<b>Sam</b>">]><a>Hi &who;</a>`)).toBe("Hi Sam");
  });

  test("external ones are never read", () => {
    expect(
      text(`<!DOCTYPE a SYSTEM "${import.meta.url}" [<!ENTITY own SYSTEM "${import.meta.url}">]><a>[&own;]</a>`),
    ).toBe("[]");
  });

  test("expansion is bounded", () => {
    const levels = Array.from({ length: 9 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
    expect(() => parse(`<!DOCTYPE a [<!ENTITY e0 "${"x".repeat(1000)}">${levels.join("")}]><a>&e9;</a>`)).toThrow(
      "too much entity expansion",
    );
  });
});

test("nesting is bounded, and what stays within the bound can be read", () => {
  const nested = (depth) => `${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`;
  expect(() => parse(nested(500_000))).toThrow("nested more than 2000 levels");
  const root = parse(nested(2000));
  expect([text(root), String(root), all(root, "/a[. = 'x']").length]).toEqual(["x", nested(2000), 1]);
  expect(pretty(root).split("\n")).toHaveLength(3999);
});
