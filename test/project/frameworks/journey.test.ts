import { setTimeout } from "node:timers/promises";
import { createSession, type Session, visit } from "passerby";
import { createRequestHandler } from "react-router";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { expressApp } from "../../../fixtures/frameworks/express.ts";
import { fastifyApp } from "../../../fixtures/frameworks/fastify.ts";
import { honoApp } from "../../../fixtures/frameworks/hono.ts";
import { koaApp } from "../../../fixtures/frameworks/koa.ts";
import { Notebook, PASSWORD } from "../../../fixtures/frameworks/notebook.ts";
import { buildReactRouter, reactRouterApp } from "../../../fixtures/frameworks/react-router/index.ts";
import { pageApp, serve } from "../../helpers/serve.ts";

let build;
beforeAll(async () => {
  build = await buildReactRouter();
});

const FRAMEWORKS = [
  { name: "Express", create: expressApp, refusal: [403, "invalid csrf token"] },
  { name: "Fastify", create: fastifyApp, refusal: [403, "Invalid csrf token"] },
  { name: "Koa", create: koaApp, refusal: [403, "Invalid CSRF token"] },
  { name: "Hono", create: honoApp, refusal: [403, "Forbidden"] },
  { name: "React Router", create: (...args) => reactRouterApp(build, ...args), refusal: [400, "Bad Request"] },
];

const TITLE = `Tea & "cakes" <for> 2+2 = 100% 茶`;
// Every byte, and something like a multipart boundary, in more than one read's worth.
const FILE = {
  name: "café plan.png",
  content: Buffer.concat([
    Buffer.from("\r\n--\r\n"),
    Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 256)),
  ]),
};

const signIn = (session: Session, password = PASSWORD) =>
  session
    .visit("/notes")
    .assertPath("/sign-in")
    .fillIn("Name", "Zoë")
    .fillIn("Password", password)
    .clickButton("Sign in");

async function journey(session: Session, notes: Notebook) {
  await session
    .pipe(signIn, "wrong")
    .assertStatus(401)
    .assertHas("[role=alert]", "Wrong password")
    .pipe(signIn)
    .assertHas("h1", "Notes of Zoë")
    .fillIn("Title", "Keep me")
    .submit()
    .clickLink("All notes")
    .fillIn("Title", TITLE)
    .fillIn("Body", "First line\nSecond line")
    .check("Home")
    .check("Urgent")
    .clickButton("Create")
    .assertPath("/notes/2")
    .assertHas("h1", TITLE, { exact: true });
  expect(notes.all()).toEqual([
    { id: "1", title: "Keep me", body: "", tags: [] },
    { id: "2", title: TITLE, body: "First line\r\nSecond line", tags: ["Home", "Urgent"] },
  ]);

  await session
    .upload("File", FILE)
    .clickButton("Attach")
    .clickLink(FILE.name)
    .assertDownload(FILE.name)
    .assertDownload(({ mimeType, content }) => mimeType === "image/png" && FILE.content.equals(content))
    .clickLink("All notes")
    .within("li", TITLE, (item) => item.clickButton("Delete"))
    .assertHas("li", { count: 1 })
    .assertHas("li", "Keep me")
    .clickButton("Sign out")
    .visit("/notes")
    .assertPath("/sign-in");
}

describe.for(FRAMEWORKS)("$name", ({ create, refusal: [status, text] }) => {
  test("signs in, creates, uploads, downloads, deletes and signs out", async () => {
    const notes = new Notebook();

    await createSession(create(notes, { secure: false })).pipe(journey, notes);
  });

  test("does the same under an https origin, with a Secure __Host- cookie", async () => {
    const notes = new Notebook();
    const origin = "https://notes.example.com";
    const session = await createSession(create(notes, { secure: true }), { origin })
      .pipe(journey, notes)
      .pipe(signIn);

    expect(await session.jar.getCookies(origin)).toContainEqual(
      expect.objectContaining({ key: "__Host-session", secure: true, httpOnly: true, hostOnly: true }),
    );
  });

  test("refuses a form on another origin, though the session's cookie comes with it", async ({ onTestFinished }) => {
    // React Router logs the refusal.
    const log = vi.spyOn(console, "error").mockReturnValue();
    onTestFinished(() => log.mockRestore());
    const notes = new Notebook();
    // Another port of the same host is the same site, so SameSite does not stop the request: the framework must.
    const origin = "http://127.0.0.1";
    const forger = await serve(
      pageApp(`<form method="post" action="${origin}/notes">
        <input name="title" value="Forged"><input name="body"><input name="_csrf" value="guess"><button>Win</button>
      </form>`),
    );

    await createSession(create(notes, { secure: false }), { origin, allowedOrigins: [forger] })
      .pipe(signIn)
      .visit(forger)
      .clickButton("Win")
      .assertStatus(status)
      .assertText(text)
      .visit("/notes")
      .assertHas("h1", "Notes of Zoë");

    expect(notes.all()).toEqual([]);
  });
});

test("a Secure cookie from plain http is dropped, so the sign-in does not hold", async () => {
  const app = honoApp(new Notebook(), { secure: true });

  await createSession(app, { origin: "http://notes.example.com" })
    .pipe(signIn)
    .assertPath("/sign-in")
    .refuteHas("[role=alert]");
});

describe("React Router's deferred content", () => {
  test("comes after the shell for a script to place, so the fallback stays", async () => {
    const handler = createRequestHandler(build, "production");
    async function fetch(request) {
      let finish;
      const response = await handler(request, {
        count: () =>
          new Promise((resolve) => {
            finish = resolve;
          }),
      });
      finish(3);
      return response;
    }

    await visit({ fetch }, "/count").assertText("Counting").refuteText("3 notes").assertHas("[hidden]", "3 notes");
  });

  test("is in place for a crawler's user agent", async () => {
    const handler = createRequestHandler(build, "production");
    const fetch = (request) => handler(request, { count: () => setTimeout(20, 3) });

    await visit({ fetch }, "/count", { headers: { "user-agent": "bot" } })
      .assertText("3 notes")
      .refuteText("Counting");
  });
});
