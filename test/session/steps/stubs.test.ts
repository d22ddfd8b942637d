import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createSession, type SessionOptions } from "passerby";
import { expect, onTestFinished, test } from "vitest";
import { type Routes, routesApp } from "../../browser-tab/open.ts";
import { newFolder } from "../../trace/traces.ts";
import { fails } from "./drivers.ts";

const HTMX = new URL("../../../node_modules/htmx2/dist/htmx.js", import.meta.url);

function sessionOn(routes: Routes, options: SessionOptions) {
  const session = createSession(routesApp(routes), { timeout: 0, ...options });
  onTestFinished(() => session.close());
  return session;
}

test("an app stands in for an origin, with cookies of its own and without the session's headers", async () => {
  const heard = [];
  const provider = ({ url, headers }, response) => {
    heard.push([headers.host, url, headers["x-tenant"], headers.cookie]);
    if (url === "/grant") return response.writeHead(303, { location: "http://localhost/back" }).end();
    response.writeHead(200, { "content-type": "text/html", "set-cookie": "id=1" });
    response.end("<form method=post action=/grant><button>Allow</button></form>");
  };
  const options = { stubs: { "https://id.example": provider }, headers: { "x-tenant": "7" }, cookies: { own: "1" } };
  await sessionOn({ "/": "<a href=https://id.example/ask>Sign in</a>", "/back": "Welcome" }, options)
    .visit("/")
    .clickLink("Sign in")
    .clickButton("Allow")
    .assertText("Welcome");
  expect(heard).toEqual([
    ["id.example", "/ask", undefined, undefined],
    ["id.example", "/grant", undefined, "id=1"],
  ]);
});

test("the longest prefix answers, and a prefix ends with a segment", async () => {
  const saying = (text) => ({ fetch: () => new Response(text, { headers: { "content-type": "text/html" } }) });
  const stubs = { "https://a.example/v1": saying("One"), "https://a.example/v1/users/": saying("Users") };
  const session = sessionOn({}, { stubs });
  await session
    .visit("https://a.example/v1?q")
    .assertText("One")
    .visit("https://a.example/v1/users/7")
    .assertText("Users");
  for (const outside of [
    "https://a.example/v10",
    "https://a.example/v1/../v2",
    "http://a.example/v1",
    "https://a.example.test/v1",
  ])
    await fails(session.visit(outside), "NavigationError", "outside the session's origins");
});

test("a file stands in for a library on a CDN", async () => {
  const routes = {
    "/": "<script src=https://cdn.example/bundle?v=1 crossorigin></script><button hx-get=/more>More</button>",
    "/more": (_, response) => response.end("Swapped"),
  };
  const session = sessionOn(routes, { htmx: true, stubs: { "https://cdn.example/bundle": { file: HTMX } } });
  await session.visit("/").clickButton("More").assertHas("button", "Swapped");
});

test.for(["file", "folder"])("a folder, given as %s, serves what is in it and nothing else", async (key) => {
  const folder = join(newFolder(), "public");
  mkdirSync(join(folder, "sub dir"), { recursive: true });
  writeFileSync(join(folder, "sub dir/index.html"), "<link rel=stylesheet href=../a.css><p>Shown</p><b>Hidden</b>");
  writeFileSync(join(folder, "a.css"), "b { display: none }");
  writeFileSync(`${folder}-private.html`, "Private");
  symlinkSync(`${folder}-private.html`, join(folder, "link.html"));
  const session = sessionOn(
    {},
    { stylesheets: true, stubs: { "https://cdn.example/lib": { [key as "file"]: folder } } },
  );
  await session.visit("https://cdn.example/lib/sub%20dir/").assertText("Shown").refuteText("Hidden");
  for (const path of ["link.html", "..%2Fpublic-private.html", "%2e%2e%5cpublic-private.html", "a.css%00", "absent"])
    await session.visit(`https://cdn.example/lib/${path}`).assertStatus(404);
});

test("the message about a blocked sheet prints the option", async () => {
  const session = sessionOn(
    { "/": "<link rel=stylesheet href=https://cdn.example/a.css?v=2><script>0</script>Text" },
    { stylesheets: true },
  );
  await expect(session.visit("/").assertText("Absent")).rejects.toThrow(
    'stubs: { "https://cdn.example/a.css": { file: "…" } }',
  );
});

test.for([
  [{ "id.example": () => {} }, "A key of the option stubs must be an http or https URL"],
  [{ "https://a.example/?q": () => {} }, "must have no user, query"],
  [{ "https://a.example": "http://localhost:4000" }, 'stubs["https://a.example"] must be an app'],
  [{ "https://a.example": { path: "a.js" } }, 'stubs["https://a.example"] has no option "path"'],
  [{ "https://a.example": { file: "absent.js" } }, "which does not exist"],
  [{ "https://a.example": { file: ".", folder: "." } }, "either file or folder"],
])("a bad stub is a TypeError that names the part: %#", ([stubs, words]: [never, string]) => {
  expect(() => sessionOn({}, { stubs })).toThrow(
    expect.objectContaining({ name: "TypeError", message: expect.stringContaining(words) }),
  );
});
