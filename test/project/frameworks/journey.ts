import { createSession, type Session, type Target } from "passerby";
import { expect, test, vi } from "vitest";
import { type AppOptions, Notebook, PASSWORD } from "../../../fixtures/frameworks/notebook.ts";
import { pageApp, serve } from "../../helpers/serve.ts";

interface Framework {
  /** Makes the app, for this origin. */
  create(notes: Notebook, options: AppOptions, origin: string): Target | Promise<Target>;
  /** How it answers a forged form. Left out where that is up to the app. */
  refusal?: [status: number, text: string];
  /** The status of a page that refuses a password. Default: 401. */
  refusedSignIn?: number;
}

const TITLE = `Tea & "cakes" <for> 2+2 = 100% 茶`;
// Every byte, and something like a multipart boundary, in more than one read's worth.
const FILE = {
  name: "café plan.png",
  content: Buffer.concat([
    Buffer.from("\r\n--\r\n"),
    Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 256)),
  ]),
};

export const signIn = (session: Session, password = PASSWORD) =>
  session
    .visit("/notes")
    .assertPath("/sign-in")
    .fillIn("Name", "Zoë")
    .fillIn("Password", password)
    .clickButton("Sign in");

export async function journey(session: Session, notes: Notebook, refusedSignIn: number) {
  await session
    .pipe(signIn, "wrong")
    .assertStatus(refusedSignIn)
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

/** Declares the tests that every framework must pass. */
export function testJourney({ create, refusal, refusedSignIn = 401 }: Framework) {
  test("signs in, creates, uploads, downloads, deletes and signs out", async () => {
    const notes = new Notebook();

    await createSession(await create(notes, { secure: false }, "http://localhost")).pipe(journey, notes, refusedSignIn);
  });

  test("does the same under an https origin, with a Secure __Host- cookie", async () => {
    const notes = new Notebook();
    const origin = "https://notes.example.com";
    const session = await createSession(await create(notes, { secure: true }, origin), { origin })
      .pipe(journey, notes, refusedSignIn)
      .pipe(signIn);

    expect(await session.jar.getCookies(origin)).toContainEqual(
      expect.objectContaining({ key: "__Host-session", secure: true, httpOnly: true, hostOnly: true }),
    );
  });

  if (!refusal) return;
  const [status, text] = refusal;

  test("refuses a form on another origin, though the session's cookie comes with it", async ({ onTestFinished }) => {
    // Some frameworks log the refusal.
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

    await createSession(await create(notes, { secure: false }, origin), { origin, allowedOrigins: [forger] })
      .pipe(signIn)
      .visit(forger)
      .clickButton("Win")
      .assertStatus(status)
      .assertText(text)
      .visit("/notes")
      .assertHas("h1", "Notes of Zoë");

    expect(notes.all()).toEqual([]);
  });
}
