import { existsSync } from "node:fs";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSession, visit } from "passerby";
import { describe, expect, onTestFinished, test } from "vitest";
import { appWith, bodyOf, HTML, TARGETS } from "../helpers/faults.ts";

const escaped = (text: string) => text.replace(/[&<>"\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Shows the markup at `/`, and keeps the bodies that it is sent. */
function recording(markup: string) {
  const bodies: string[] = [];
  const { server } = appWith(async (request, response) => {
    bodies.push(String(await bodyOf(request)));
    response.writeHead(200, HTML).end("<h1>Saved</h1>");
  }, markup);
  return { server, bodies };
}

test.each([
  `"], input, [a="`,
  "'), *, :not('",
  "a\\",
  ".*",
  "(a|b",
  "$& $1",
  "#id > .class",
  "__proto__",
  "constructor",
])("the text %s is never read as a selector or a pattern", async (text) => {
  const shown = escaped(text);
  const { server, bodies } = recording(`<a href="/other">Other</a><a href="#here">${shown}</a>
      <form method="post" action="/save"><label>Other <input name="other"></label>
      <label for="${shown}">${shown}</label><input id="${shown}" name="${shown}">
      <label>Kind <select name="kind"><option>Other<option>${shown}</select></label>
      <button name="button" value="other">Other</button><button>${shown}</button></form>`);
  await visit(server, "/")
    .clickLink(text)
    .assertPath("/#here")
    .assertHas("a", text, { count: 1 })
    .updateForm("form", { [text]: "first" })
    .assertHas("input", { label: text, value: "first", count: 1 })
    .fillIn(text, text)
    .select("Kind", text)
    .clickButton(text);
  expect([...new URLSearchParams(bodies[0])]).toEqual([
    ["other", ""],
    [text, text],
    ["kind", text],
  ]);
});

test.each([
  { headers: { "x-a": "1\r\nx-b: 2" } },
  { headers: { "x-a: 1\r\nx-b": "2" } },
  { headers: { "x-a": "1\0" } },
  { headers: { "content-length": "0" } },
  { cookies: { a: "1; admin=1" } },
  { cookies: { a: "1\r\nx-b: 2" } },
  { cookies: { "a=1; admin": "1" } },
])("%j is a TypeError, not a second header or cookie", (options) => {
  expect(() => createSession(() => {}, options as never)).toThrow(TypeError);
});

describe.each(TARGETS)("%s", (_, mount) => {
  test("a line break in a path, a method or a request's header starts no header", async () => {
    const names: string[] = [];
    const app = appWith((request, response) => {
      names.push(...Object.keys(request.headers));
      response.writeHead(200, HTML).end();
    });
    const session = await visit(await mount(app.server), "/a HTTP/1.1\r\nx-b: 2\r\n\r\n");
    for (const options of [{ method: "GET /\r\nx-b: 2" }, { headers: { "x-a": "1\r\nx-b: 2" } }]) {
      const raw = session.unwrap((hatch) => hatch.kind === "http" && hatch.request("/b", options));
      await expect(raw).rejects.toThrow(TypeError);
    }
    expect(app.requests).toEqual(["GET /a%20HTTP/1.1x-b:%202"]);
    expect(names).not.toContain("x-b");
  });

  test("quotes and line breaks in a multipart name stay in the name", async () => {
    const name = 'a"\r\nContent-Type: text/html\r\n\r\n';
    const { server, bodies } = recording(`<form method="post" action="/save" enctype="multipart/form-data">
      <label>File <input type="file" name="${escaped(name)}"></label><button>Send</button></form>`);
    const session = await visit(await mount(server), "/");
    await expect(session.upload("File", { name: "a", content: "", type: "a/b\r\nX: y" })).rejects.toThrow(TypeError);
    await session.upload("File", { name: `${name}.txt`, content: "Hi" }).clickButton("Send");
    const safe = "a%22%0D%0AContent-Type: text/html%0D%0A%0D%0A";
    expect(bodies[0].split("\r\n").slice(1, -2)).toEqual([
      `Content-Disposition: form-data; name="${safe}"; filename="${safe}.txt"`,
      "Content-Type: text/plain",
      "",
      "Hi",
    ]);
  });

  test("__proto__ as a field, attribute, header, cookie or parameter pollutes nothing", async () => {
    const before = Object.getOwnPropertyDescriptors(Object.prototype);
    const names = ["__proto__[polluted]", "constructor[prototype][polluted]", "toString"];
    const fields = names.map((name) => `<input name="${name}" id="__proto__" __proto__="1" constructor>`).join("");
    const app = appWith((_, response) => {
      const cookies = ["__proto__=1", "polluted=1; Path=__proto__", "polluted=1; Domain=__proto__"];
      response.writeHead(200, [
        ...["content-type", "text/html", "__proto__", "a", "__proto__", "b", "constructor", "c"],
        ...cookies.flatMap((cookie) => ["set-cookie", cookie]),
      ]);
      response.end(`<form>${fields}</form>`);
    });
    const values = JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":2}},"toString":3}');
    const own = JSON.parse('{"__proto__":"1"}');
    const session = await visit(await mount(app.server), "/form", { headers: own, cookies: own })
      .assertHas("input[__proto__='1'][constructor]", { count: 3 })
      .refuteHas("form[constructor]")
      .submitForm("form", values)
      .assertPath("/form", { queryParams: values });

    expect([...new URL(session.url).searchParams.keys()]).toEqual(names);
    expect(Array.isArray(Object.getPrototypeOf(session.headers))).toBe(false);
    expect(session.headers.constructor).toBe("c");
    expect(Object.getOwnPropertyDescriptors(Object.prototype)).toEqual(before);
  });

  test("a download's name has no folder in it, and nothing is written", async () => {
    const folder = await mkdtemp(join(tmpdir(), "passerby-test-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const flat = folder.replaceAll("/", "_");
    for (const [parameter, name] of [
      [`filename="${folder}/a.txt"`, `${flat}_a.txt`],
      [`filename="../../../../../..${folder}/a.txt"`, `_.._.._.._.._..${flat}_a.txt`],
      ["filename=..\\..\\a.txt", "_.._a.txt"],
      ["filename=..%2F..%2Fa.txt", "_.._a.txt"],
      ["filename*=UTF-8''..%2Fa%00%0A.txt", "_a__.txt"],
      ['filename=".."', "download"],
    ]) {
      const app = appWith((_, response) =>
        response.writeHead(200, { "content-disposition": `attachment; ${parameter}` }).end("a"),
      );
      await visit(await mount(app.server), "/files/..%2Freport").assertDownload(name);
      expect(existsSync(name)).toBe(false);
    }
    expect(await readdir(folder)).toEqual([]);
  });
});
