import { inspect } from "node:util";
import { createSession, type SessionOptions, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, bodyOf, failureOf, HTML, TARGETS } from "../helpers/faults.ts";
import { savedPage } from "../helpers/saved.ts";
import { serve } from "../helpers/serve.ts";

const COOKIE = "Zq7xK2vR9mWp4TbY8nLc3HdF";
const NEXT_COOKIE = "Jw5uG1sE6yAo0XiV2kPz7QrM";
const TOKEN = "Bh3tN8fD5cUe1SgO6jIl9MwX";
const PASSWORD = `Tr0ub"4d<&or é+/`;

const escaped = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const signIn = (method = "post", attributes = "") => `<h1>Sign in</h1><form method="${method}" action="/echo">
  <label>Name <input name="name"></label><label>Key <input type="password" name="key" ${attributes}></label>
  <button>Enter</button></form>`;

/** Answers as a debug page does, with all of the request, and replaces the cookie. */
function echoing(home = signIn(), status = 500) {
  return appWith(async (request, response) => {
    const body = String(await bodyOf(request));
    const params = Object.fromEntries(new URLSearchParams(body || request.url?.split("?")[1]));
    const { cookie = "", authorization = "", "x-api-key": key = "" } = request.headers;
    const parts = [cookie, decodeURIComponent(cookie), authorization, key, body, params.key, JSON.stringify(params)];
    const paragraphs = parts.filter(Boolean).map((part) => escaped(String(part)));
    response.writeHead(status, { ...HTML, "set-cookie": `sid=${NEXT_COOKIE}` });
    response.end(paragraphs.map((text) => `<p class="${text}" title="${text}">${text}</p>`).join(" "));
  }, home).server;
}

/** Fails if any four characters in a row of a secret are in the text. */
function expectNoTrace(text: string, ...secrets: string[]): void {
  const pieces = secrets.flatMap((secret) =>
    Array.from({ length: secret.length - 3 }, (_, at) => secret.substr(at, 4)),
  );
  expect(pieces.filter((piece) => text.includes(piece)).join(), text).toBe("");
}

/** All that the test's output may show of a failure. */
const printed = async (chain: PromiseLike<unknown>) => inspect(await failureOf(chain), { depth: 9 });

describe.each(TARGETS)("%s", (_, mount) => {
  test.each(["post", "get"])("secrets that a page echoes after a %s stay out of everything", async (method) => {
    const steps: string[] = [];
    const session = await visit(await mount(echoing(signIn(method))), "/", {
      cookies: { sid: COOKIE },
      headers: { authorization: `Bearer ${TOKEN}` },
      onStep: (step) => steps.push(step),
    })
      .fillIn("Name", "Sam")
      .fillIn("Key", PASSWORD)
      .clickButton("Enter");
    expect(session.html).toContain(COOKIE);

    const outputs = [
      await printed(session.assertText("Welcome")),
      await printed(session.assertHas("p", "Welcome")),
      await printed(session.refuteHas("p")),
      await printed(session.assertPath("/home")),
      await printed(session.refuteText("Sam")),
      await savedPage(session),
      steps.join("\n"),
    ];
    for (const output of outputs) expectNoTrace(output, COOKIE, NEXT_COOKIE, TOKEN, PASSWORD);
    expect(outputs[0]).toContain('fillIn("Name", "Sam") > fillIn("Key", "***")');
  });
});

test("a secret that a message cuts at any point leaves no part behind", async () => {
  const { server } = appWith((request, response) => {
    const padding = "-".repeat(Number(request.url?.slice(1)));
    response.writeHead(200, HTML).end(`<p id="${padding}${COOKIE}">${padding}${COOKIE}${padding}End</p>`);
  });
  const session = createSession(server, { cookies: { sid: COOKIE } });
  for (let length = 0; length < 125; length++) {
    await session.visit(`/${length}`);
    for (const step of [session.assertText("Absent"), session.refuteHas("p"), session.refuteText("End")].map(failureOf))
      expectNoTrace((await step).message, COOKIE);
  }
});

test.each<[string, SessionOptions, string]>([
  ["a signed cookie", { cookies: { sid: `s%3A${COOKIE}.${TOKEN}` } }, COOKIE],
  ["a quoted cookie", { cookies: { sid: `"${COOKIE}"` } }, COOKIE],
  ["a short cookie", { cookies: { sid: "x7Kq2" } }, "x7Kq2"],
  ["a Cookie header", { headers: { Cookie: `a=1; sid=${COOKIE}` } }, COOKIE],
  ["an API key", { headers: { "X-Api-Key": TOKEN } }, TOKEN],
])("%s is masked", async (_, options, secret) => {
  const session = await visit(echoing(), "/echo", options);
  expect(session.html).toContain(secret);
  expectNoTrace((await printed(session.assertText("Welcome"))) + (await savedPage(session)), secret);
});

test("a cookie put in the jar and the header of one request are masked", async () => {
  const session = await visit(echoing(), "/");
  session.jar.setCookieSync(`sid=${COOKIE}`, session.url);
  const headers = { authorization: `Token ${TOKEN}` };
  await session.unwrap((hatch) => hatch.kind === "http" && hatch.request("/echo", { headers }));
  expect(session.html).toContain(TOKEN);
  expectNoTrace((await printed(session.assertText("Welcome"))) + (await savedPage(session)), COOKIE, TOKEN);
});

test("a password in a URL is masked, also where the URL is refused", async () => {
  const [origin, other] = [await serve(echoing()), await serve(echoing())];
  const withPassword = (url: string) => url.replace("//", "//sam:x7%40Kq2z@");
  const steps: string[] = [];
  const options = { onStep: (step: string) => steps.push(step) };
  const session = await visit(withPassword(origin), "/echo", options);
  const basic = btoa("sam:x7@Kq2z");
  expect(session.html).toContain(basic);
  const outputs = [
    await printed(session.assertText("Welcome")),
    await savedPage(session),
    await printed(visit(origin, withPassword(`${origin}/echo`), options).assertText("Welcome")),
    await printed(visit(origin, new URL(withPassword(`${origin}/echo`)), options).assertText("Welcome")),
    await printed(visit(origin, withPassword(other), options)),
    await printed(visit(origin, withPassword("http://"), options)),
    ...steps,
  ];
  for (const output of outputs) expectNoTrace(output, "x7%40Kq2z", basic);
});

test.each([
  ["is short", "1ä", "utf-8"],
  ["is in another encoding", "Geheimnis-ä", "windows-1252"],
])("a password in a query is masked even if it %s", async (_, password, charset) => {
  const { server } = appWith((_, response) =>
    response.writeHead(200, { "content-type": `text/html; charset=${charset}` }).end(signIn("get")),
  );
  const error = await failureOf(visit(server, "/form").fillIn("Key", password).submit().assertPath("/home"));
  expect(error.message).toContain('but it is "/echo?name=&key=***"');
  expect(error.message).toContain("http://localhost/echo?name=&key=*** (200 OK)");
});

test.each<[string, string, (session: ReturnType<typeof visit>) => PromiseLike<unknown>]>([
  ["a misspelt label", "", (chain) => chain.fillIn("Kay", TOKEN)],
  ["a disabled field", "disabled", (chain) => chain.fillIn("Key", { with: TOKEN })],
  ["a field that cuts it", 'maxlength="10"', (chain) => chain.fillIn("Key", TOKEN).assertText("Welcome")],
  ["a value that breaks a rule", 'pattern="a"', (chain) => chain.fillIn("Key", TOKEN).submit()],
  ["a wrong value", "", (chain) => chain.fillIn("Key", TOKEN).assertHas("input", { value: COOKIE })],
  ["a helper's arguments", "", (chain) => chain.pipe((session, _key) => session.clickLink("Absent"), TOKEN)],
  ["updateForm", "", (chain) => chain.updateForm("form", { key: TOKEN }).assertText("Welcome")],
  ["updateForm that cuts it", 'maxlength="10"', (chain) => chain.updateForm("form", { key: TOKEN }).assertText("Hi")],
  ["updateForm with a wrong name", "", (chain) => chain.updateForm("form", { key: TOKEN, nane: "Sam" })],
  ["updateForm on no form", "", (chain) => chain.updateForm("#absent", { key: TOKEN })],
  ["submitForm", "", (chain) => chain.submitForm("form", { key: TOKEN }).assertText("Welcome")],
])("a password is masked after %s", async (_, attributes, run) => {
  const steps: string[] = [];
  const error = await printed(run(visit(echoing(signIn("post", attributes)), "/", { onStep: (s) => steps.push(s) })));
  expectNoTrace(error + steps.join("\n"), TOKEN, COOKIE);
});

test("a password that the server put in the field is masked", async () => {
  const session = await visit(echoing(signIn("post", `value="${TOKEN}"`)), "/");
  expectNoTrace((await printed(session.assertHas("input", { value: "Other" }))) + (await savedPage(session)), TOKEN);
});

describe("masking garbles nothing else", () => {
  test.each(["form", "input", "admin", "pass", "password", "html", "1234"])(
    "with the password %s",
    async (password) => {
      const rest = '<a class="admin form" href="/admin/pass.html">Administer the passes of 12345</a>';
      const session = await visit(echoing(signIn() + rest), "/").fillIn("Key", password);
      const saved = await savedPage(session);
      expect(saved).toContain(rest);
      expect(saved).toContain('<form method="post" action="/echo">');
      expect(saved).toContain('<input type="password" name="key" value="***">');
      const { message } = await failureOf(session.refuteHas("a, input[name]"));
      expect(message.split("\n").find((line) => line.includes("Matches"))).toContain(
        '<input type="password" name="key"> in <form action="/echo">, <a href="/admin/pass.html">',
      );
      expect(message).toContain('fillIn("Key", "***") > openBrowser');
    },
  );

  test("a plain word is still masked where a page echoes it", async () => {
    const session = await visit(echoing(), "/").fillIn("Key", "dragon").submit();
    expect((await failureOf(session.assertText("Welcome"))).message).not.toContain("dragon");
  });

  test("cookies that are flags or messages leave the page's words alone", async () => {
    const cookies = { lang: "en", theme: "dark", flash: "User%20created", page: "1" };
    const error = await failureOf(
      visit(echoing("User created on a dark page=1 then"), "/", { cookies }).assertText("Hi"),
    );
    expect(error.message).toContain('"User created on a dark page=1 then"');
  });

  test("a field is not taken for a secret by a part of its name", async () => {
    const names = ["compass", "passport", "upward", "secretary", "shipping"];
    const form = `<form>${names.map((name) => `<input name="${name}">`).join("")}</form>`;
    const values = Object.fromEntries(names.map((name) => [name, "shown"]));
    const error = await failureOf(visit(echoing(form), "/").updateForm("form", values).assertText("Hi"));
    expect(error.message).not.toContain("***");
  });
});
