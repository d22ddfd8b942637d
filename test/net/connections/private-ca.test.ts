import { createServer } from "node:https";
import { createSession, visit } from "passerby";
import { generate } from "selfsigned";
import { expect, test } from "vitest";
import { expressApp } from "../../../fixtures/frameworks/express.ts";
import { Notebook, PASSWORD } from "../../../fixtures/frameworks/notebook.ts";
import { serve } from "../../helpers/serve.ts";

const KEY = { keyType: "ec", algorithm: "sha256" } as const;
const UNTRUSTED = /the certificate is not trusted.*tls\.ca/;

const authority = (name) =>
  generate([{ name: "commonName", value: name }], { ...KEY, extensions: [{ name: "basicConstraints", cA: true }] });

const [ours, theirs] = await Promise.all([authority("Our CA"), authority("Their CA")]);
const trusting = { tls: { ca: ours.cert } };

/** Serves the Express app over real TLS, with a certificate from our authority for `ip`. */
async function serveTls(ip = "127.0.0.1") {
  const { private: key, cert } = await generate([{ name: "commonName", value: "Notes" }], {
    ...KEY,
    ca: { key: ours.private, cert: ours.cert },
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip }] }],
  });
  const server = createServer({ key, cert }, expressApp(new Notebook(), { secure: true }));
  const sockets = [];
  server.on("request", ({ socket }) => sockets.push(socket));
  return { origin: (await serve(server)).replace("http:", "https:"), sockets };
}

test("a session that trusts the authority signs in, with a Secure __Host- cookie", async () => {
  const { origin } = await serveTls();

  const session = await visit(origin, "/sign-in", trusting)
    .fillIn("Name", "Sam")
    .fillIn("Password", PASSWORD)
    .submit()
    .assertHas("h1", "Notes of Sam");

  expect(await session.jar.getCookies(origin)).toMatchObject([{ key: "__Host-session", secure: true }]);
});

test.for([
  ["bytes", Buffer.from(ours.cert)],
  ["one of an array", [theirs.cert, new TextEncoder().encode(ours.cert)]],
  ["one of a bundle", `${theirs.cert}\n${ours.cert}`],
])("the authority may be given as %s", async ([, ca]) => {
  const { origin } = await serveTls();

  await visit(origin, "/sign-in", { tls: { ca } }).assertStatus(200);
});

test.for([
  ["no authority", {}],
  ["another authority", { tls: { ca: theirs.cert } }],
])("a session with %s cannot ride on a trusting session's idle connection", async ([, options]) => {
  const { origin, sockets } = await serveTls();
  const stranger = createSession(origin, options);
  // Connections are kept only briefly, so go on until two sessions have shown that this one is being shared.
  await expect
    .poll(
      async () => {
        await visit(origin, "/sign-in", trusting);
        return sockets.length > new Set(sockets).size;
      },
      { interval: 1, timeout: 20_000 },
    )
    .toBe(true);
  const requests = sockets.length;

  await expect(stranger.visit("/sign-in")).rejects.toThrow(UNTRUSTED);

  expect(sockets).toHaveLength(requests);
});

test("the authority does not excuse a certificate for another host", async () => {
  const { origin } = await serveTls("127.0.0.2");

  await expect(visit(origin, "/sign-in", trusting)).rejects.toMatchObject({
    name: "NavigationError",
    cause: { code: "ERR_TLS_CERT_ALTNAME_INVALID" },
  });
});

test("the authority also serves for an allowed origin of an app in this process", async () => {
  const { origin } = await serveTls();
  const app = (_request, response) => response.writeHead(302, { location: `${origin}/sign-in` }).end();

  await visit(app, "/", { allowedOrigins: [origin], ...trusting }).assertHas("h1", "Sign in");
});
