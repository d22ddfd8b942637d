import { createSession, visit } from "passerby";
import { describe, test } from "vitest";
import { expressApp } from "../../../fixtures/frameworks/express.ts";
import { fastifyApp } from "../../../fixtures/frameworks/fastify.ts";
import { honoApp } from "../../../fixtures/frameworks/hono.ts";
import { koaApp } from "../../../fixtures/frameworks/koa.ts";
import { nestApp } from "../../../fixtures/frameworks/nest/index.ts";
import { Notebook } from "../../../fixtures/frameworks/notebook.ts";
import { signIn, testJourney } from "./journey.ts";

describe("Express", () => testJourney({ create: expressApp, refusal: [403, "invalid csrf token"] }));
describe("Fastify", () => testJourney({ create: fastifyApp, refusal: [403, "Invalid csrf token"] }));
describe("Koa", () => testJourney({ create: koaApp, refusal: [403, "Invalid CSRF token"] }));
describe("Hono", () => testJourney({ create: honoApp, refusal: [403, "Forbidden"] }));

describe.for(["express", "fastify"] as const)("NestJS on %s", (platform) => {
  testJourney({ create: (notes, options) => nestApp(platform, notes, options) });

  test("may have been initialised already", async () => {
    const app = await nestApp(platform, new Notebook(), { secure: false });
    await visit(await app.init(), "/notes")
      .assertPath("/sign-in")
      .assertStatus(200);
  });
});

test("a Secure cookie from plain http is dropped, so the sign-in does not hold", async () => {
  const app = honoApp(new Notebook(), { secure: true });

  await createSession(app, { origin: "http://notes.example.com" })
    .pipe(signIn)
    .assertPath("/sign-in")
    .refuteHas("[role=alert]");
});
