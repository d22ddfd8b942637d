// The hand-over is forced before each step in turn, and must change nothing that the app hears or the visitor sees.
import type { Session } from "passerby";
import { text } from "passerby/html";
import { describe, expect, test } from "vitest";
import { type Routes, script, seeOther, sessionOn, site } from "./site.ts";

type Step = (session: Session) => PromiseLike<unknown>;

/** A shop with a sign-in, notices that show once, and a form that may come back with an error. */
function shop(head: string, bodyAttributes = ""): Routes {
  const items: string[] = [];
  let notice = "";
  const page = (main: string) => {
    const html = `<!doctype html><head>${head}</head><body ${bodyAttributes}><p>${notice}</p>${main}`;
    notice = "";
    return html;
  };
  const form = (error = "") =>
    page(`${error}<form method=post action=/items enctype=multipart/form-data><input name=name aria-label=Name>
      <select name=size aria-label=Size><option>S<option>L</select><input type=checkbox name=gift aria-label=Gift>
      <input type=file name=photo aria-label=Photo><button>Create</button></form>`);
  return {
    "/": () => page("<form method=post action=/in><input name=user aria-label=User><button>Sign in</button></form>"),
    "/in": (body, response) => {
      notice = "Welcome";
      return seeOther("/items", { "set-cookie": "sid=7; HttpOnly" })(body, response);
    },
    "GET /items": (_, __, { headers }) => page(`${headers.cookie} has ${items.length}. <a href=/new>New</a>`),
    "/new": () => form(),
    "POST /items": (body, response) => {
      if (!body.includes("Rope")) return response.writeHead(422).end(form("Name is blank"));
      items.push(body);
      notice = "Created";
      return seeOther("/items", { "set-cookie": `sid=${7 + items.length}` })(body, response);
    },
  };
}

const SHOPPING: Step[] = [
  (s) => s.visit("/"),
  (s) => s.fillIn("User", "sam"),
  (s) => s.submit(),
  (s) => s.clickLink("New"),
  (s) => s.clickButton("Create"),
  (s) => s.within("form", (form) => form.fillIn("Name", "Rope").select("Size", "L")),
  (s) => s.check("Gift").upload("Photo", { name: "a.txt", content: "abc" }),
  (s) => s.clickButton("Create"),
  (s) => s.clickLink("New"),
  (s) => s.goBack(),
  (s) => s.goForward(),
];

function todos(library: string): Routes {
  let count = 0;
  return {
    "/": `<!doctype html>${script(library)}<p hx-post=/seen hx-trigger=load>…</p><ul></ul>
      <form hx-post=/add hx-target=ul hx-swap=beforeend><input name=task aria-label=Task><button>Add</button></form>
      <input name=q aria-label=Search hx-get=/search hx-trigger="input delay:200ms" hx-target=#found hx-push-url=true><p id=found>`,
    "/seen": "Seen",
    "/add": (body, response) => {
      response.setHeader("set-cookie", `count=${++count}`);
      return `<li>${body} <button hx-delete=/task/${count} hx-confirm=Sure? hx-target="closest li" hx-swap=outerHTML>Drop ${count}</button>`;
    },
    "/task/1": "",
    "/search": (_, __, { url, headers }) => `${url} ${headers.cookie}`,
  };
}

const PLANNING: Step[] = [
  (s) => s.visit("/"),
  (s) => s.fillIn("Task", "Row").press("Enter"),
  (s) => s.clickButton("Add"),
  (s) => s.clickButton("Drop 1", { confirm: false }),
  (s) => s.fillIn("Search", "ro"),
  (s) => s.clickButton("Drop 1"),
];

function comments(): Routes {
  let count = 0;
  return {
    "/": `<!doctype html>${script("/turbo.js")}<ul id=all></ul><turbo-frame id=f><a href=/new>Write</a></turbo-frame>`,
    "/new":
      "<turbo-frame id=f><form method=post action=/add><input name=text aria-label=Text><button>Post</button></form></turbo-frame>",
    "/add": (body, response) => {
      response.setHeader("content-type", "text/vnd.turbo-stream.html");
      return `<turbo-stream action=append target=all><template><li>${++count} ${body}</template></turbo-stream>`;
    },
  };
}

const COMMENTING: Step[] = [
  (s) => s.visit("/"),
  (s) => s.clickLink("Write"),
  (s) => s.fillIn("Text", "Hello"),
  (s) => s.clickButton("Post"),
  (s) => s.submitForm("form", { text: "Again" }),
];

/** With an answer to a POST that is reloaded, and a way back past it. */
const REPOSTING: Step[] = [
  ...SHOPPING.slice(0, 5),
  (s) => s.reloadPage(),
  (s) => s.goBack(),
  (s) => s.goBack(),
  (s) => s.goBack(),
];

const JOURNEYS: [string, () => Routes, Step[]][] = [
  ["static pages", () => shop(""), SHOPPING],
  ["a reload and the way back", () => shop(""), REPOSTING],
  ["Turbo Drive", () => shop(script("/turbo.js")), SHOPPING],
  ["Turbo's frames and streams", comments, COMMENTING],
  ["htmx 2", () => todos("/htmx.js"), PLANNING],
  ["htmx 4", () => todos("/htmx4.js"), PLANNING],
];

async function walk(routes: Routes, steps: Step[], handOverAt?: number) {
  const { app, changes } = site(routes);
  // Otherwise a browser goes back by its cache, which the simulation lacks.
  const session = sessionOn((request, response) => app(request, response.setHeader("cache-control", "no-store")), {
    browser: handOverAt === undefined || "auto",
    timeout: 20_000,
  });
  const seen = [];
  for (const [index, step] of steps.entries()) {
    if (index === handOverAt) {
      expect(session.inBrowser).toBe(false);
      await session.withPage(() => {});
      expect(session.inBrowser).toBe(true);
      if (index > 0) seen[index - 1] = [session.url, text(session)];
    }
    await step(session);
    seen.push([session.url, text(session)]);
  }
  await session.close();
  return { seen, changes: changes() };
}

describe.for(JOURNEYS)("%s", ([, routes, steps]) => {
  let expected: ReturnType<typeof walk>;

  test.for([...steps.keys()])("handed over before step %i", async (index) => {
    expected ??= walk(routes(), steps);
    const inBrowser = await expected;
    expect(inBrowser.changes.length).toBeGreaterThan(1);
    expect(await walk(routes(), steps, index)).toEqual(inBrowser);
  });
});
