import { text } from "node:stream/consumers";
import fc from "fast-check";
import type { Session } from "passerby";
import { expect, test } from "vitest";
import { failureOf } from "../helpers/faults.ts";
import { savedPage } from "../helpers/saved.ts";
import { traced, trafficOf } from "../trace/traces.ts";

const HTMX = "<script src=/htmx.org@2.0.11/htmx.js></script>";
const html = (value: string) => value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const json = (value: string) => JSON.stringify(value).slice(1, -1);
const url = encodeURIComponent;

const SPELLINGS: Record<string, (secret: string) => string> = {
  plain: (secret) => secret,
  url,
  lowerCaseUrl: (secret) => url(secret).replace(/%../g, (escaped) => escaped.toLowerCase()),
  everyByte: (secret) => Buffer.from(secret).toString("hex").replace(/../g, "%$&"),
  form: (secret) => String(new URLSearchParams({ "": secret })).slice(1),
  twice: (secret) => url(url(secret)),
  html,
  namedEntities: (secret) => secret.replaceAll("&", "&amp;").replaceAll("é", "&eacute;").replaceAll("/", "&sol;"),
  json,
  php: (secret) =>
    json(secret).replace(/[^\w\\"]/g, (sign) =>
      sign === "/" ? "\\/" : `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
  jsonInUrl: (secret) => url(json(secret)),
  jsonInHtml: (secret) => html(json(secret)),
};

interface Place {
  markup?: string;
  path?: string;
  options?: object;
  headers?: object;
  act?: (session: Session) => PromiseLike<unknown>;
}

/** Where a session may meet a secret. Only a typed one may hold spaces, and only one outside headers any character. */
const PLACES: Record<string, (secret: string, name: string) => Place> = {
  typedPassword: (secret) => ({
    markup: "<input type=password name=x aria-label=X>",
    act: (session) => session.fillIn("X", secret),
  }),
  typedByName: (secret, name) => ({
    markup: `<input name="${name}" aria-label=X>`,
    act: (session) => session.fillIn("X", secret),
  }),
  hidden: (secret, name) => ({ markup: `<input type=hidden name="${name}" value="${html(secret)}">` }),
  shown: (secret, name) => ({ markup: `<textarea readonly name="${name}">${html(secret)}</textarea>` }),
  meta: (secret, name) => ({ markup: `<meta name="${name}" content="${html(secret)}">` }),
  attribute: (secret) => ({ markup: `<i data-access-token="${html(secret)}"></i>` }),
  hxVals: (secret, name) => ({ markup: `<i hx-vals="${html(JSON.stringify({ [name]: secret }))}"></i>` }),
  hxHeaders: (secret) => ({ markup: `<i data-hx-headers='${html(JSON.stringify({ "X-CSRFToken": secret }))}'></i>` }),
  script: (secret, name) => ({
    markup: `<script type=application/json>${JSON.stringify({ [name]: secret })}</script>`,
  }),
  link: (secret, name) => ({ markup: `<a href="/reset?${url(name)}=${url(secret)}">Reset</a>` }),
  query: (secret, name) => ({ path: `/?${url(name)}=${url(secret)}` }),
  nestedQuery: (secret, name) => ({ path: `/?next=${url(`/a?${url(name)}=${url(secret)}`)}` }),
  header: (secret) => ({ options: { headers: { "x-auth-token": url(secret) } } }),
  cookie: (secret) => ({ headers: { "set-cookie": `visitor=${url(secret)}` } }),
};

/** All that leaves a session that meets a secret on one page, and fails on a second that shows `echo`. */
async function outputs({ markup = "", path = "/", options, headers, act }: Place, echo: string, method: string) {
  const steps = [];
  const app = async (request, response) => {
    await text(request);
    const isFirst = !request.url.startsWith("/next");
    response.writeHead(isFirst ? 200 : 500, { "content-type": "text/html; charset=utf-8", ...headers });
    response.end(
      isFirst
        ? `${HTMX}<form method=${method} action=/next>${markup}<button>Go</button></form>`
        : `<p title="${html(echo)}">${html(echo)}</p>`,
    );
  };
  const { session, trace } = traced(app, { htmx: true, onStep: (step) => steps.push(step), ...options });
  await session.visit(path);
  await act?.(session);
  await session.clickButton("Go");
  const messages = [await failureOf(session.assertText("Absent")), await failureOf(session.refuteHas("p"))];
  const saved = await savedPage(session);
  return [...messages.map(({ message }) => message), ...steps, saved, JSON.stringify(trace())].join("\n");
}

const PIECES = /Qzv|Wxj3|kq5|%51%7a%76/;

test("no secret leaves a session, wherever it is met and however it is spelled", { timeout: 120_000 }, async () => {
  const sign = fc.constantFrom(..."/+=&%\"'\\*é€~!#?;-_. ");
  const cases = fc.record({
    place: fc.constantFrom(...Object.keys(PLACES)),
    spelling: fc.constantFrom(...Object.keys(SPELLINGS)),
    name: fc.constantFrom("api_key", "apiToken", "user[password]", "_csrf", "client-secret", "accessKey"),
    signs: fc.tuple(sign, sign),
    method: fc.constantFrom("get", "post"),
    padding: fc.nat(130),
  });
  const property = fc.asyncProperty(cases, async ({ place, spelling, name, signs, method, padding }) => {
    const [one, other] = signs.map((each) => (place.startsWith("typed") ? each : each.replace(" ", "-")));
    const secret = `Qzv8${one}Wxj3${other}Ykq5`;
    const echo = `${"·".repeat(padding)} ${SPELLINGS[spelling](secret)} End`;
    expect(await outputs(PLACES[place](secret, name), echo, method)).not.toMatch(PIECES);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 23), numRuns: Number(process.env.RUNS ?? 200) });
});

test.for([
  ["_method", "delete"],
  ["invoice_id", "104729"],
  ["row", "3f2b8c1e-7a4d-4e9b-b1c6-5d0e9f8a7b21"],
  ["user[id]", "ck9x2m4p70001q8r3t5v6w7y8"],
  ["slug", "hello-world-2024-edition"],
  ["return_to", "/projects/123456/settings"],
  ["token_type", "Bearer-like"],
  ["sort_key", "created_at"],
  ["reset_password", "Reset my password"],
])("the hidden value %s=%s blots out nothing", async ([name, value]) => {
  const markup = name === "reset_password" ? "" : `<input type=hidden name="${name}" value="${value}">`;
  const shown = await outputs({ markup, path: `/?${new URLSearchParams({ [name]: value })}` }, value, "post");
  expect(shown).toContain(`It shows: "${value}"`);
});

test("a hidden value that looks random is a secret under any name", async () => {
  const value = "f3Kd92LmQp7Zr4Tx8Bv1";
  expect(await outputs({ markup: `<input type=hidden name=sectok value=${value}>` }, value, "post")).not.toContain(
    value,
  );
});

test("an answer in JSON gives its tokens to the register, but not its complaints", async () => {
  const answers = {
    "/": `${HTMX}<button hx-post=/api hx-swap=none>Go</button><p>Yours is r4nd0m-T0k, and is too short</p>`,
    "/api": '{"auth":{"refreshToken":"r4nd0m-T0k"},"errors":{"password":"is too short"}}',
  };
  const app = (request, response) =>
    response
      .setHeader("content-type", request.url === "/" ? "text/html" : "application/json")
      .end(answers[request.url]);
  const { session, trace, file } = traced(app, { htmx: true });
  await expect(session.visit("/").clickButton("Go").assertText("Absent")).rejects.toThrow(
    "Yours is ***, and is too short",
  );
  expect(trafficOf(trace(), 1)[0].answerFields).toContainEqual(["auth[refreshToken]", "***"]);
  expect(file()).not.toContain("r4nd0m");
});

test("a page with a token in each of thousands of forms is masked whole", async () => {
  const tokenOf = (at: number) => `Tk${(at * 2654435761).toString(36)}x9Qz`;
  const forms = Array.from(
    { length: 3000 },
    (_, at) => `<input type=hidden name=_token value=${tokenOf(at)}><p>${tokenOf(at)}`,
  );
  const { session, file } = traced((_, response) =>
    response.setHeader("content-type", "text/html").end(forms.join("")),
  );
  expect((await failureOf(session.visit("/").assertText("Absent"))).message + file()).not.toContain("x9Qz");
});
