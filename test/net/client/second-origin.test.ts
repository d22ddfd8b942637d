import express from "express";
import { createSession } from "passerby";
import { expect, test } from "vitest";
import { serve } from "../../helpers/serve.ts";

const APP = "https://app.example.com";
const SAME_SITE = ["strict", "lax", "none"] as const;

/** Keeps the headers of each request by its method and path. */
const recording = (seen) => (request, _response, next) => {
  seen[`${request.method} ${request.path}`] = request.headers;
  next();
};

/** An identity provider on another site. It remembers who has signed in, and then sends them straight back. */
const createProvider = (seen) =>
  express()
    .use(recording(seen), express.urlencoded())
    .get("/authorize", ({ headers }, response) => {
      if (headers.cookie === "known=yes") return response.redirect(`${APP}/callback?user=again`);
      response.send(`<form method="post"><label>Name <input name="user"></label>
        <button>Allow</button> <button formaction="${APP}/callback">Allow by POST</button></form>`);
    })
    .post("/authorize", ({ body }, response) =>
      response.cookie("known", "yes").redirect(`${APP}/callback?user=${body.user}`),
    );

const createApp = (seen, provider) =>
  express()
    .use(recording(seen), express.urlencoded())
    .get("/", ({ query }, response) =>
      response.send(
        `<h1>Hello, ${query.user ?? "stranger"}</h1><a href="/sign-in">Sign in</a> <a href="/help">Help</a>`,
      ),
    )
    .get("/help", (_request, response) => response.send("<h1>Help</h1>"))
    .get("/sign-in", (_request, response) => {
      for (const sameSite of SAME_SITE) response.cookie(sameSite, "1", { sameSite, secure: true });
      response.redirect(`${provider}/authorize`);
    })
    .all("/callback", ({ query, body }, response) => response.redirect(`/?user=${body?.user ?? query.user}`));

async function start(options = {}) {
  const [atApp, atProvider] = [{}, {}];
  const provider = await serve(createProvider(atProvider));
  const session = createSession(createApp(atApp, provider), { origin: APP, allowedOrigins: [provider], ...options });
  await session.visit("/").clickLink("Sign in");
  return { session, provider, atApp, atProvider };
}

test("a sign-in goes to the provider and back, where Strict cookies wait for the next click", async () => {
  const { session, provider, atApp } = await start();
  expect(session.url).toBe(`${provider}/authorize`);

  await session.fillIn("Name", "Sam").clickButton("Allow").assertHas("h1", "Hello, Sam").clickLink("Help");

  expect(atApp).toMatchObject({
    "GET /callback": { cookie: "lax=1; none=1", "sec-fetch-site": "cross-site", referer: `${provider}/` },
    "GET /": { cookie: "lax=1; none=1" },
    "GET /help": { cookie: "strict=1; lax=1; none=1", "sec-fetch-site": "same-origin" },
  });
});

test("a provider that posts its answer back gets only SameSite=None cookies through", async () => {
  const { session, provider, atApp } = await start();

  await session.fillIn("Name", "Sam").clickButton("Allow by POST").assertHas("h1", "Hello, Sam");

  expect(atApp).toMatchObject({
    "POST /callback": { cookie: "none=1", origin: provider },
    "GET /": { cookie: "lax=1; none=1" },
  });
});

test("a provider that redirects straight back does not cost the Strict cookies", async () => {
  const { session, atApp } = await start();

  await session.fillIn("Name", "Sam").clickButton("Allow").clickLink("Sign in").assertHas("h1", "Hello, again");

  expect(atApp["GET /callback"]).toMatchObject({ cookie: "strict=1; lax=1; none=1", "sec-fetch-site": "cross-site" });
});

test("the session's headers and cookies are kept from the provider, and are back afterwards", async () => {
  const headers = { authorization: "Bearer staging", "x-tenant": "shire" };
  const { session, atApp, atProvider } = await start({ headers, cookies: { consent: "all" } });

  await session.fillIn("Name", "Sam").clickButton("Allow");

  expect(Object.keys(atProvider)).toEqual(["GET /authorize", "POST /authorize"]);
  expect(JSON.stringify(atProvider)).not.toMatch(/staging|shire|cookie/);
  expect(atApp["GET /callback"]).toMatchObject({ ...headers, cookie: "consent=all; lax=1; none=1" });
});

test("a provider that is not allowed hears nothing, and the test can see where the app pointed", async () => {
  const { session, provider, atProvider } = await start({ allowedOrigins: [] });

  expect(session.url).toBe(`${provider}/authorize`);
  await expect(session.fillIn("Name", "Sam")).rejects.toThrow(/allowedOrigins/);
  expect(atProvider).toEqual({});
});
