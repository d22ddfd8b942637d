import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { fails } from "../../session/steps/drivers.ts";
import { answer, sessionOn } from "../common/routes.ts";

const SCRIPT = "<script src=/app.js></script>";
const FORM = "<form method=post action=/a><button>Go</button></form>";
const stream = (markup: string) => answer(200, markup, { "content-type": "text/vnd.turbo-stream.html" });

function open(html: string, routes = {}, options = {}) {
  const opened = sessionOn({ "/": SCRIPT + html, ...routes }, { turbo: true, ...options });
  return { ...opened, page: opened.session.visit("/") };
}

test("a form that is answered with 200 names the form, the request and the fix, and the page stays", async () => {
  const { page, session } = open(FORM, { "/a": "Saved" });
  await expect(page.clickButton("Go")).rejects.toThrow(
    /POST \S*\/a, from <form.*must redirect. Answer with a 303 redirect/,
  );
  await session.refuteText("Saved").assertStatus(200);
});

test("an answer without the frame is an error", async () => {
  const { page, session } = open("<turbo-frame id=box><a href=/a>Open</a></turbo-frame>", { "/a": "Elsewhere" });
  await fails(page.clickLink("Open"), "ElementError", 'has no <turbo-frame id="box">');
  await session.assertText("Content missing");
});

test("a stream without a target on the page is told of by a later failure", async () => {
  const { page } = open(FORM, {
    "/a": stream("<turbo-stream action=update target=gone><template>New</template></turbo-stream>"),
  });
  await fails(page.clickButton("Go").assertText("New"), "AssertionError", "gone");
});

test("an action of the app's own needs a browser, unless scripts are ignored", async () => {
  const routes = { "/a": stream("<turbo-stream action=toast></turbo-stream>") };
  await fails(open(FORM, routes).page.clickButton("Go"), "ElementError", "browser: true");
  await open(FORM, routes, { turbo: { ignoreScripts: true } }).page.clickButton("Go");
});

test("without the option a failure names it, and without a script the page is static", async () => {
  await fails(
    open("<turbo-frame id=a></turbo-frame>", {}, { turbo: false }).page.assertText("x"),
    "AssertionError",
    "turbo: true",
  );
  await open("", { "/": FORM, "/a": "Saved" }).page.clickButton("Go").assertText("Saved");
});

test("drive: false leaves forms to the browser, but for those that opt in", async () => {
  const options = { turbo: { drive: false } };
  await open(FORM, { "/a": "Saved" }, options).page.clickButton("Go").assertText("Saved");
  await fails(
    open(`<div data-turbo=true>${FORM}</div>`, { "/a": "Saved" }, options).page.clickButton("Go"),
    "NavigationError",
    "must redirect",
  );
});

test("frames that load one another without end stop at limits.chain", async () => {
  const frame = (id: number, inner = "") =>
    `<turbo-frame id=f${id} ${inner ? "" : `src="/a?id=${id}"`}>${inner}</turbo-frame>`;
  const next = (request, response) => {
    const id = Number(request.url.split("=")[1]);
    answer(200, frame(id, frame(id + 1)))(request, response);
  };
  await fails(open(frame(0), { "/a": next }, { limits: { chain: 5 } }).page, "NavigationError", "limits.chain");
});

test("a request that fails is the error of a navigation, and the page stays usable", async () => {
  const { page, session } = open(`${FORM}<a href=/b>Other</a>`, {
    "/a": (request) => request.socket.destroy(),
    "/b": `${SCRIPT}Fine`,
  });
  await fails(page.clickButton("Go"), "NavigationError", "POST http://localhost/a failed");
  await session.clickLink("Other").assertText("Fine");
});

test("a source on an origin that is not allowed is not connected to", async () => {
  await fails(
    open("<turbo-stream-source src=ws://other.test/ws></turbo-stream-source>").page,
    "NavigationError",
    "other.test",
  );
});

test.for([
  ["rejects", (identifier) => ({ type: "reject_subscription", identifier }), "was rejected"],
  ["ignores", () => ({ type: "ping" }), "got no answer within 500 ms"],
])("a subscription that Action Cable %s is an error", async ([, reply, words]) => {
  const html = `${SCRIPT}<turbo-cable-stream-source channel=Room></turbo-cable-stream-source>`;
  const { session, server } = sessionOn({ "/": html }, { turbo: true, requestTimeout: 500 });
  new WebSocketServer({ server }).on("connection", (socket) => {
    socket.on("message", (data) => socket.send(JSON.stringify(reply(JSON.parse(data).identifier))));
    socket.send('{"type":"welcome"}');
  });
  await fails(session.visit("/"), "NavigationError", words);
});

test.for([
  ["div", 1],
  ["fieldset", 0],
])("after a visit, a field with autofocus in <%s disabled> has the focus %i times", async ([name, count]) => {
  const script = "<script src=/turbo.js></script>";
  const routes = { "/": `${script}<a href=/b>Go</a>`, "/b": `${script}<${name} disabled><input autofocus></${name}>` };
  await sessionOn(routes, { turbo: true }).session.visit("/").clickLink("Go").assertHas(":focus", { count });
});
