import { AsyncLocalStorage } from "node:async_hooks";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { generate } from "selfsigned";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { pageApp, serve } from "../helpers/serve.ts";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, browse, open, routesApp } from "./open.ts";

const echoHeaders = (request, response) => response.end(JSON.stringify(request.headers));

function socketApp() {
  const server = createServer(
    routesApp({
      "/": `<p id=out></p><script>const socket = new WebSocket(location.origin.replace("http", "ws") + "/socket");
        socket.onopen = () => socket.send(isSecureContext); socket.onmessage = ({ data }) => out.append(data)</script>`,
    }),
  );
  new WebSocketServer({ server }).on("connection", (socket, { headers }) =>
    socket.on("message", (data) => socket.send(`${headers.host} ${headers["x-test"]} ${data}`)),
  );
  return server;
}

test.for([
  ["http://localhost", "localhost yes true"],
  ["http://shop.test:8080", "shop.test:8080 yes false"],
  ["https://shop.example.com", "shop.example.com yes true"],
])("an in-process app at %s has its WebSockets", async ([origin, said]) => {
  await browse(socketApp(), { origin, headers: { "x-test": "yes" } })
    .visit("/")
    .assertText(said);
});

test("an app by URL has its WebSockets", async () => {
  await browse(await serve(socketApp()))
    .visit("/")
    .assertText("127.0.0.1");
});

test("an alias is the same app, and another allowed origin gets none of the session's headers", async () => {
  const other = await serve(echoHeaders);
  const options = {
    origin: "https://app.test",
    aliases: ["https://*.app.test"],
    allowedOrigins: [other],
    headers: { "x-key": "k" },
  };
  await browse(echoHeaders, options)
    .visit("https://a.app.test/")
    .assertText("a.app.test")
    .assertText("x-key")
    .visit(other)
    .refuteText("x-key");
});

test("an https target is checked against tls.ca", async () => {
  const { cert, private: key } = await generate([{ name: "commonName", value: "localhost" }], {
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
  const origin = (await serve(createTlsServer({ cert, key }, pageApp("Secure")))).replace("http", "https");
  await fails(browse(origin).visit("/"), "NavigationError", "tls.ca");
  await browse(origin, { tls: { ca: cert } })
    .visit("/")
    .assertText("Secure");
});

test("nothing that the page loads reaches another origin, and a later failure lists it", async () => {
  let connections = 0;
  const outside = await serve(createServer(pageApp("Outside")).on("connection", () => connections++));
  const session = await open(
    `<script src="${outside}/lib.js"></script><link rel=stylesheet href="${outside}/a.css"><link rel=preconnect href="${outside}">
    <img src="${outside}/a.png"><iframe src="${outside}/frame"></iframe><img src="/away"><a href="${outside}/page">Leave</a>
    <script>fetch("${outside}/api").catch(() => {}); navigator.sendBeacon("${outside}/beacon"); new WebSocket("${outside.replace("http", "ws")}/ws");
    new Worker(URL.createObjectURL(new Blob(['fetch("${outside}/worker").catch(() => {})'])))</script>`,
    { "/away": (_, response) => response.writeHead(302, { location: `${outside}/redirected` }).end() },
  );
  await fails(
    session.assertText("Widget", AT_ONCE),
    "AssertionError",
    `Blocked, as outside the session's origins: ${outside}/lib.js`,
  );
  await fails(session.clickLink("Leave").assertText("Outside"), "NavigationError", "outside the session's origins");
  expect([session.url, connections]).toEqual([`${outside}/page`, 0]);
});

test("the jar and the browser's cookies stay in step, and sessions share none", async () => {
  const routes = {
    "/echo": echoHeaders,
    "/set": (_, response) => response.setHeader("set-cookie", "server=1; HttpOnly").end("Set"),
  };
  const session = await open("<script>document.cookie = 'script=1'</script>", routes, {
    cookies: { given: "1" },
  }).visit("/set");
  expect(session.jar.getCookieStringSync("http://localhost/").split("; ").sort()).toEqual([
    "given=1",
    "script=1",
    "server=1",
  ]);
  session.jar.removeAllCookiesSync();
  session.jar.setCookieSync("test=1", "http://localhost/");
  await session.visit("/echo").assertText('"cookie":"test=1"');
  await open("", routes).visit("/echo").refuteText("cookie");
});

test("status tells of the page, and not of a frame's or a script's request", async () => {
  await open("<iframe src=/missing></iframe><script>fetch('/gone')</script>")
    .assertStatus(200)
    .visit("/missing")
    .assertStatus(404);
});

test("an in-process app runs in the async context of the step", async () => {
  const storage = new AsyncLocalStorage();
  const session = browse((_, response) => response.end(`In ${storage.getStore()}`));
  await storage.run("first", () => session.visit("/").assertText("In first"));
  await storage.run("second", () => session.reloadPage().assertText("In second"));
});

test("a file that a script makes is a download", async () => {
  await open(
    `<button onclick="Object.assign(document.createElement('a'), { download: 'a.csv', href: window.URL.createObjectURL(new Blob(['1,2'])) }).click()">Save</button>`,
  )
    .clickButton("Save")
    .assertDownload("a.csv")
    .assertDownload(({ mimeType, content }) => `${mimeType} ${content}` === "text/csv 1,2");
});
