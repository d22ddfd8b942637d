import { expect, test } from "vitest";
import { routesApp } from "../browser-tab/open.ts";
import { serve } from "../helpers/serve.ts";
import { traced } from "./traces.ts";

const image = (_, response) => response.writeHead(200, { "content-type": "image/png" }).end("PNG");

test("sheets, what they import and their images are in the file, each fetched once", async () => {
  const asked = [];
  const app = routesApp({
    "/": "<link rel=stylesheet href=css/app.css><img src=/a.png><a href=/>Again</a>",
    "/css/app.css": '@import "more.css"; a:hover { background: url(../a.png) }',
    "/css/more.css": "@import url(app.css); p { color: red }",
    "/a.png": image,
  });
  const { session, trace } = traced((request, response) => asked.push(request.url) && app(request, response));
  await session.visit("/");
  await session.clickLink("Again");
  expect(trace().assets).toEqual([
    { css: '@import "passerby-asset:2"; a[data-passerby~=hover] { background: url("passerby-asset:1") }' },
    { data: `data:image/png;base64,${btoa("PNG")}` },
    { css: '@import url("passerby-asset:0"); p { color: red }' },
  ]);
  expect(asked.sort()).toEqual(["/", "/", "/a.png", "/css/app.css", "/css/more.css"]);
});

test("fetching them changes nothing of the session, and cookies go only where they are asked for", async () => {
  const cookies = {};
  const { session, trace } = traced(
    (request, response) => {
      const { url, headers } = request;
      cookies[url] = [...(cookies[url] ?? []), headers.cookie];
      if (url === "/")
        return routesApp({ "/": "<link rel=stylesheet href=/own.css><img src=/gone.png>" })(request, response);
      response
        .writeHead(url === "/gone.png" ? 404 : headers.cookie ? 200 : 401, { "set-cookie": "who=nobody" })
        .end("p{}");
    },
    { cookies: { who: "sam" } },
  );
  await session.visit("/");
  expect(cookies).toEqual({ "/": ["who=sam"], "/own.css": [undefined, "who=sam"], "/gone.png": [undefined] });
  expect([session.status, session.jar.getCookieStringSync(session.url)]).toEqual([200, "who=sam"]);
  expect(trace().assets).toEqual([{ css: "p{}" }, { missing: "http://localhost/gone.png: the server answered 404" }]);
});

test("nothing is fetched from outside the session's origins, not by a redirect either", async () => {
  let reached = 0;
  const outside = await serve((_, response) => response.end(String(++reached)));
  const { session, trace } = traced(
    routesApp({
      "/": `<link rel=stylesheet href=${outside}/a.css><img src=/away>`,
      "/away": (_, response) => response.writeHead(302, { location: `${outside}/b.png` }).end(),
    }),
  );
  await session.visit("/");
  expect(trace().assets).toEqual(
    [1, 2].map(() => ({ missing: expect.stringContaining("outside the session's origins") })),
  );
  expect(reached).toBe(0);
});

test("a sheet that never comes is left out", async () => {
  const { session, trace } = traced(routesApp({ "/": "<link rel=stylesheet href=/slow.css>", "/slow.css": () => {} }));
  await session.visit("/");
  expect(trace().assets).toEqual([{ missing: expect.stringContaining("timed out") }]);
});
