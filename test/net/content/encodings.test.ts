import { visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, bodyOf, HTML, TARGETS } from "../../helpers/faults.ts";

const FORM = `<h1>Café €</h1>
<form method="post" action="/save">
  <label for="first">Prénom usuel</label> <input id="first" name="first">
  <label><input type="checkbox" name="news"> Nouveautés</label>
  <label>Ville <select name="city"><option>Paris<option value="or">Orléans</select></label>
  <textarea name="note">
one
two</textarea>
  <button type="submit">Créer</button>
</form>`;

const XHTML = `<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Form</title></head><body><h1>Café &#8364;</h1>
<form method="post" action="/save">
  <label for="first">Prénom usuel</label> <input id="first" name="first"/>
  <label><input type="checkbox" name="news"/> Nouveautés</label>
  <label>Ville <select name="city"><option>Paris</option><option value="or">Orléans</option></select></label>
  <textarea name="note">one
two</textarea>
  <button type="submit">Créer</button>
</form></body></html>`;

const utf8 = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = (text: string) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");
const upperCase = (markup: string) =>
  markup
    .replace(/<\/?\w+| \w+=/g, (name) => name.toUpperCase())
    .replace('"post"', "POST")
    .replace('"checkbox"', "Checkbox")
    .replace('"submit"', "SUBMIT");

const BOM = "\ufeff";
const META = '<meta charset="utf-8">';
const PADDING = `<style>${" ".repeat(3000)}</style>`;
const UTF_8 = "text/html; charset=utf-8";
const XHTML_TYPE = "application/xhtml+xml";
const declaration = (label: string) => `<?xml version="1.0" encoding="${label}"?>`;

type Variant = [name: string, contentType: string | string[] | undefined, body: Buffer];

const SENT_AS_UTF_8: Variant[] = [
  ["the clean page", UTF_8, utf8(FORM)],
  ["a byte order mark", "text/html", utf8(BOM + FORM)],
  ["a byte order mark against the header", "text/html; charset=iso-8859-1", utf8(BOM + FORM)],
  ["UTF-16LE", "text/html", utf16(BOM + FORM)],
  ["UTF-16BE against the header", UTF_8, utf16(BOM + FORM).swap16()],
  ["UTF-16 without a mark", "text/html; charset=utf-16", utf16(FORM)],
  ["a meta charset", "text/html", utf8(META + FORM)],
  ["a meta that says UTF-16", "text/html", utf8(`<meta charset="utf-16">${FORM}`)],
  ["a meta against the header", UTF_8, utf8(`<meta charset="koi8-r">${FORM}`)],
  ["a meta past the first kilobyte", "text/html", utf8(PADDING + META + FORM)],
  [
    "a late http-equiv",
    "text/html",
    utf8(`${PADDING}<META HTTP-EQUIV=Content-Type CONTENT="text/html; charset=UTF-8">${FORM}`),
  ],
  ["a meta across the first kilobyte's end", "text/html", utf8(`<!--${"-".repeat(1002)}-->${META}${FORM}`)],
  ["a false meta in a script", "text/html", utf8(`<script>"<meta charset=koi8-r>"</script>${META}${FORM}`)],
  ["an unknown label in the header", "text/html; charset=bogus", utf8(META + FORM)],
  ["an unknown label in a meta", "text/html", utf8(`<meta charset="bogus">${META}${FORM}`)],
  ["an empty label", "text/html; charset=", utf8(META + FORM)],
  ["an XML declaration in HTML", "text/html", utf8(declaration("utf-8") + FORM)],
  ["no content type", undefined, utf8(`\n<!DOCTYPE html>${META}${FORM}`)],
  ["an empty content type", "", utf8(`<html>${META}${FORM}`)],
  ["a content type without a slash", "html", utf8(`<html>${META}${FORM}`)],
  ["a content type in capitals", 'TEXT/HTML;CHARSET="UTF-8"', utf8(FORM)],
  ["a content type without its semicolon", "text/html charset=latin1", utf8(META + FORM)],
  ["a content type given twice", `${UTF_8}, text/html`, utf8(FORM)],
  ["two content types", ["text/plain; charset=koi8-r", "text/html"], utf8(META + FORM)],
  ["upper-case tags and values", UTF_8, utf8(upperCase(FORM))],
  ["CRLF", UTF_8, utf8(FORM.replaceAll("\n", "\r\n"))],
  ["CR", UTF_8, utf8(FORM.replaceAll("\n", "\r"))],
  ["no-break spaces", UTF_8, utf8(FORM.replace(" usuel", "&nbsp;usuel\u00a0").replace(" €", "\u202f€"))],
  ["decomposed accents", UTF_8, utf8(FORM.normalize("NFD"))],
  ["character references", UTF_8, utf8(FORM.replaceAll("é", "&eacute;").replace("€", "&#128;"))],
  ["XHTML", XHTML_TYPE, utf8(XHTML)],
  ["XHTML with a mark and CRLF", XHTML_TYPE, utf8(BOM + declaration("UTF-8") + XHTML.replaceAll("\n", "\r\n"))],
  ["XHTML in UTF-16", XHTML_TYPE, utf16(BOM + declaration("UTF-16") + XHTML)],
  ["XHTML served as HTML", UTF_8, utf8(declaration("UTF-8") + XHTML)],
  ["XHTML without a content type", undefined, utf8(declaration("UTF-8") + XHTML)],
];

const SENT_AS_WINDOWS_1252: Variant[] = [
  ["windows-1252", "text/html; charset=windows-1252", windows1252(FORM)],
  ["windows-1252 called Latin-1", "text/html; charset=ISO-8859-1", windows1252(FORM)],
  ["windows-1252 by a meta", "text/html", windows1252(`<meta charset="cp1252">${FORM}`)],
  ["no charset", "text/html", windows1252(FORM)],
  ["only an unknown charset", "text/html; charset=bogus", windows1252(FORM)],
  ["a meta that is late and in the body", "text/html", windows1252(FORM + PADDING + META)],
  ["XHTML in Latin-1", XHTML_TYPE, windows1252(declaration("ISO-8859-1") + XHTML)],
  ["XHTML with an unknown charset", `${XHTML_TYPE}; charset=bogus`, windows1252(declaration("latin1") + XHTML)],
];

describe.each(TARGETS)("%s", (_, mount) => {
  async function submitted(contentType: Variant[1], page: Buffer, form: "NFC" | "NFD" = "NFC"): Promise<string> {
    let sent = "";
    const app = appWith(async (request, response) => {
      if (request.method === "GET") {
        if (contentType !== undefined) response.setHeader("content-type", contentType);
        return response.end(page);
      }
      sent = String(await bodyOf(request));
      response.writeHead(200, HTML).end();
    });
    await visit(await mount(app.server), "/form")
      .assertHas("h1", "Café €".normalize(form), { exact: true })
      .fillIn("Prénom usuel".normalize(form), "Zoé")
      .check("Nouveautés".normalize(form))
      .select("Ville", "Orléans".normalize(form))
      .clickButton("Créer".normalize(form));
    return sent;
  }

  const REST = "news=on&city=or&note=one%0D%0Atwo";

  test.each(SENT_AS_UTF_8)("%s reads as the clean page and submits UTF-8", async (_, type, page) => {
    expect(await submitted(type, page)).toBe(`first=Zo%C3%A9&${REST}`);
  });

  test.each(SENT_AS_WINDOWS_1252)("%s reads as the clean page and submits windows-1252", async (_, type, page) => {
    expect(await submitted(type, page)).toBe(`first=Zo%E9&${REST}`);
  });

  test("decomposed accents in the test find composed ones on the page", async () => {
    expect(await submitted(UTF_8, utf8(FORM), "NFD")).toBe(`first=Zo%C3%A9&${REST}`);
  });
});
