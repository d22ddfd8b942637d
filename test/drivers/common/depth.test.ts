import { visit } from "passerby";
import { expect, onTestFinished, test } from "vitest";
import { liveServer } from "../../helpers/live-server.ts";
import { fails } from "../../session/steps/drivers.ts";
import { answer, sessionOn } from "./routes.ts";

const nested = (levels: number, inside: string) => "<div>".repeat(levels) + inside + "</div>".repeat(levels);
const limits = { depth: 50 };
const MORE = "<button hx-get=/more hx-swap=outerHTML>More</button>";
const turboForm = (id: number) => `<div id=at${id}><form method=post action=/more><button>More</button></form></div>`;

test.for([
  ["htmx 2", `<script src=/htmx.org@2.0.11/htmx.js></script>${MORE}`, () => nested(20, MORE)],
  ["htmx 4", `<script src=/htmx.org@4.0.1/htmx.js></script>${MORE}`, () => nested(20, MORE)],
  [
    "Turbo",
    `<script src=/turbo.js></script>${turboForm(0)}`,
    (nth) =>
      `<turbo-stream action=update target=at${nth}><template>${nested(20, turboForm(nth + 1))}</template></turbo-stream>`,
  ],
])("the swaps of %s do not add up past the limit", async ([name, markup, more]: [string, string, (nth) => string]) => {
  let count = 0;
  const headers = name === "Turbo" ? { "content-type": "text/vnd.turbo-stream.html" } : {};
  const routes = {
    "/": markup,
    "/more": (request, response) => answer(200, more(count++), headers)(request, response),
  };
  const { session } = sessionOn(routes, { htmx: true, turbo: true, limits });
  await session.visit("/").clickButton("More").clickButton("More");
  await fails(session.clickButton("More"), "NavigationError", "more than 50 levels deep (limits.depth)");
  await session.visit("/").assertHas("button");
});

test.for([
  [3, 20, 50],
  [40, 1500, 2000],
])("%i live components of %i levels each do not add up past %i", async ([count, levels, depth]) => {
  const components = Array.from({ length: count }, (_, at) => [
    at + 1,
    { s: nested(levels, "\0").split("\0"), 0: at + 1 < count ? at + 2 : "End" },
  ]);
  const html = "<button phx-click=open>Open</button>";
  const { server } = liveServer({
    html,
    rendered: { s: [html, ""], 0: "" },
    onEvent: () => ({ 0: 1, c: Object.fromEntries(components) }),
  });
  const session = await visit(server, "/", { limits: { depth } });
  onTestFinished(() => session.close());
  await expect(session.clickButton("Open")).rejects.toThrow(`more than ${depth} levels deep (limits.depth)`);
});

test("a live page as deep as the limit allows is patched", async () => {
  const [start, end] = `<button phx-click=go>Go</button>${nested(1990, "\0")}`.split("\0");
  const { server } = liveServer({
    html: start + end,
    rendered: { s: [start, end], 0: "Old" },
    onEvent: () => ({ 0: "New" }),
  });
  const session = await visit(server, "/");
  onTestFinished(() => session.close());
  await session.assertText("Old").clickButton("Go").assertText("New");
});
