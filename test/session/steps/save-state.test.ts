import { readFileSync } from "node:fs";
import { createSession, type SessionOptions } from "passerby";
import { expect, onTestFinished, test } from "vitest";
import { failureOf } from "../../helpers/faults.ts";
import { IN_BROWSER } from "../../helpers/in-browser.ts";
import { fails } from "./drivers.ts";

/** Users keep such files. This one must open in every release, so it is never edited. */
const STORED = new URL("../../../fixtures/saved-state/state.json", import.meta.url);
const stored = JSON.parse(readFileSync(STORED, "utf8"));

function sessionWith(options: SessionOptions = {}, markup = "") {
  const app = ({ url, headers }, response) => {
    if (url === "/sign-in")
      response.setHeader("set-cookie", [
        "sid=a1; HttpOnly; Secure; SameSite=Strict",
        "b=2; Path=/x; Max-Age=600; Domain=example.test",
      ]);
    const cookies = Buffer.from(headers.cookie ?? "none", "latin1");
    response.setHeader("content-type", "text/html; charset=utf-8").end(`<p>${cookies}</p>${markup}`);
  };
  const session = createSession(app, { origin: "https://app.example.test", timeout: 0, ...options });
  onTestFinished(() => session.close());
  return session;
}

test("the state has each cookie with its attributes, and signs a new session in", async () => {
  const state = await sessionWith().visit("/sign-in").saveState();
  expect(JSON.parse(JSON.stringify(state))).toEqual(state);
  expect(state.cookies.toSorted((one, other) => other.name.localeCompare(one.name))).toEqual([
    {
      name: "sid",
      value: "a1",
      domain: "app.example.test",
      path: "/",
      expires: -1,
      httpOnly: true,
      secure: true,
      sameSite: "Strict",
    },
    {
      name: "b",
      value: "2",
      domain: ".example.test",
      path: "/x",
      expires: expect.closeTo(Date.now() / 1000 + 600, -3),
      httpOnly: false,
      secure: false,
      sameSite: "Lax",
    },
  ]);
  await sessionWith({ state }).visit("/x").assertHas("p", "b=2; sid=a1", { exact: true });
});

test.for([STORED, STORED.pathname, stored])("the stored state opens whole: %#", async (state) => {
  const session = sessionWith({ state });
  expect(await session.saveState()).toEqual({ ...stored, cookies: stored.cookies.slice(0, 3) });
  await session.visit("/admin");
  expect(session.html.match(/\w+=[^;<]+/g).sort()).toEqual(["area=admin", "name=Éowyn", "sid=Kp7Vb3NcZq9Lm2Xw"]);
  expect((await session.saveState()).origins).toEqual(stored.origins);
});

test("its values are secrets", async () => {
  const { message } = await failureOf(
    sessionWith({ state: stored }, "Rt4Hy8Jw5uG1sE6y").visit("/").assertText("Absent"),
  );
  expect(message).toContain("sid=***");
  expect(message).not.toMatch(/Kp7V|Rt4H/);
});

test("the option cookies goes over the state, and a session changes no other's state", async () => {
  const state = structuredClone(stored);
  const session = await sessionWith({ state, cookies: { sid: "own" } })
    .visit("/")
    .assertText("sid=own");
  (await session.saveState()).origins[0].localStorage.pop();
  expect([state, (await session.saveState()).origins]).toEqual([stored, stored.origins]);
});

test("a chain that has failed saves nothing", async () => {
  await fails(sessionWith().visit("/").assertText("Absent").saveState(), "AssertionError", "Absent");
});

test.runIf(process.env.PASSERBY_BROWSER)(
  "a browser gets the storage, and gives back what scripts have made of it",
  async () => {
    const script = "<button onclick='localStorage.seen = localStorage.profile.length'>Note</button>";
    const session = await sessionWith({ state: stored }, script).visit("/");
    expect(session.inBrowser).toBe(IN_BROWSER);
    const { origins } = await session.clickButton("Note").saveState();
    expect(origins[0].localStorage).toContainEqual({ name: "seen", value: "16" });
  },
);

test.for([
  [7, "The option state of the session must be"],
  ["absent.json", '"absent.json", cannot be read'],
  [new URL(import.meta.url), "must be an object in JSON"],
  ['{"cookies":[]}', "parse it first"],
  [{ cookie: [] }, "neither cookies nor origins"],
  [{ cookies: [{ name: "a", value: "1" }] }, "state.cookies[0].domain must be"],
  [{ cookies: [{ ...stored.cookies[0], value: "a\r\nb" }] }, "state.cookies[0].value must be"],
  [{ cookies: [{ ...stored.cookies[0], sameSite: "lax" }] }, "state.cookies[0].sameSite must be"],
  [
    { origins: [{ origin: "http://a.test", localStorage: [{ name: "a" }] }] },
    "state.origins[0].localStorage[0].value must be",
  ],
])("a bad state is a TypeError that names the part: %#", ([state, words]: [never, string]) => {
  expect(() => sessionWith({ state })).toThrow(
    expect.objectContaining({ name: "TypeError", message: expect.stringContaining(words) }),
  );
});
