import { visit } from "passerby";
import { all, parse, text } from "passerby/xml";
import { describe, expect, test } from "vitest";

const open = (type, body, options) =>
  visit((_, response) => response.setHeader("content-type", type).end(body), "/feed", options);

const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const latin1 = (source) => Buffer.from(source, "latin1");
const utf16 = (source) => Buffer.from(source, "utf16le");

test.for([
  ["UTF-8 by default", "application/rss+xml", "<a>é€</a>"],
  ["a UTF-8 mark over the header", "text/xml; charset=iso-8859-1", "\ufeff<a>é€</a>"],
  ["a UTF-16LE mark", "text/xml; charset=utf-8", utf16(`\ufeff${declared("UTF-16")}<a>é€</a>`)],
  ["a UTF-16BE mark", "text/xml", utf16("\ufeff<a>é€</a>").swap16()],
  ["UTF-16 without a mark", "text/xml", utf16(`${declared("UTF-16")}<a>é€</a>`)],
  ["the header over the declaration", "text/xml; charset=windows-1252", latin1(`${declared("UTF-8")}<a>\xe9\x80</a>`)],
  ["the declaration", "application/xml", latin1(`${declared("ISO-8859-15")}<a>\xe9\xa4</a>`)],
  ["the declaration, past an unknown header", "text/xml; charset=none", latin1(`${declared("latin1")}<a>\xe9\x80</a>`)],
  ["UTF-8 that calls itself UTF-16", "text/xml", `${declared("UTF-16")}<a>é€</a>`],
  ["XML that is served as HTML", "text/html", "<a>é€</a>"],
])("a session's XML is decoded by %s", async ([, type, body]) => {
  expect(text(await open(type, body))).toBe("é€");
});

test("bytes, such as a download's, are decoded too", () => {
  expect(text(latin1(`${declared("Shift_JIS")}<a>\x93\xfa\x96\x7b</a>`))).toBe("日本");
});

test("bytes of another encoding are a fault, not a silent misreading", () => {
  expect(() => parse(latin1("<a>\n caf\xe9</a>"))).toThrow("line 2, column 5: the bytes there are not utf-8");
  expect(() => parse(latin1(`${declared("klingon")}<a/>`))).toThrow('"klingon" is no known encoding');
});

test("a malformed response gives its line and column", async () => {
  const session = await open("text/xml", "<a>\n<b></a>");
  expect(() => parse(session)).toThrow(/^Malformed XML at line 2, column 4: /);
  await expect(session.assertHas("a")).rejects.toThrow("line 2, column 4");
});

test("a page in place of a feed is named as the cause", async () => {
  const session = await open("text/html", "<!doctype html><p>Not found");
  expect(() => parse(session)).toThrow("The response to /feed is text/html, with the status 200.");
});

test("a scoped session is its element", async () => {
  const titles = [];
  await open("text/xml", "<r>x<item><t>a</t></item><!----> <item><t>b</t></item></r>").within("item", "b", (item) => {
    titles.push(...all(item, "//t").map(text));
  });
  expect(titles).toEqual(["b"]);
  await expect(open("text/html", "<p>a</p>").within("p", parse)).rejects.toThrow("cannot be read as XML");
});

describe("XHTML as a page", () => {
  const doctype = (subset = "") =>
    `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "xhtml1-strict.dtd"${subset}>`;
  const page = (prologue, body, options) =>
    open(
      "application/xhtml+xml",
      `${prologue}<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`,
      options,
    );

  test("knows HTML's named characters under an XHTML doctype", async () => {
    await page(
      `\ufeff${declared("UTF-8")}\n${doctype()}`,
      `<p title="&eacute;">a&nbsp;&LT;&AMP;&amp;&fjlig;&Afr;<![CDATA[&copy;]]></p>`,
    ).assertHas("p[title='é']", "a <&&fj𝔄&copy;", { exact: true });
  });

  test("lets the document's own declarations win", async () => {
    await page(doctype(' [<!ENTITY copy "(c)">]'), "&copy;&reg;").assertText("(c)®");
  });

  test.for([
    ["<!DOCTYPE html>", "&nbsp;"],
    [doctype(), "&eacute;&notes;"],
  ])("under %s, %s is malformed at its own column", async ([prologue, body]) => {
    const column = prologue.length + 50 + body.lastIndexOf("&");
    await expect(page(prologue, body).assertHas("body")).rejects.toThrow(
      `line 1, column ${column}: reference to unknown entity`,
    );
  });

  test("may start with whitespace only if it has no declaration", async () => {
    await page("\n ", "a").assertText("a");
    await expect(page(`\n${declared("UTF-8")}`, "a").assertText("a")).rejects.toThrow("nothing may come before");
  });

  test("is held to limits.depth, by tags or by entities", async () => {
    const limits = { depth: 4 };
    await page("", "<p><!--<a><a>--><![CDATA[<a><a>]]><br/><br/></p>", { limits }).assertHas("br", { count: 2 });
    await expect(page("", "<p><b><br/></b></p>", { limits })).rejects.toThrow("limits.depth");
    const subset = ' [<!ENTITY a "<b><b>x</b></b>"><!ENTITY b "<b>&a;</b>">]';
    await expect(page(doctype(subset), "&b;", { limits })).rejects.toThrow("limits.depth");
  });
});
