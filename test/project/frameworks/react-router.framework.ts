import { setTimeout } from "node:timers/promises";
import { visit } from "passerby";
import { beforeAll, describe, test } from "vitest";
import {
  buildReactRouter,
  createRequestHandler,
  reactRouterApp,
} from "../../../fixtures/frameworks/react-router/index.ts";
import { testJourney } from "./journey.ts";

let build;
beforeAll(async () => {
  build = await buildReactRouter();
});

testJourney({ create: (notes, options) => reactRouterApp(build, notes, options), refusal: [400, "Bad Request"] });

describe("React Router's deferred content", () => {
  test("comes after the shell, and takes the place of the fallback", async () => {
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

    await visit({ fetch }, "/count").assertText("3 notes").refuteText("Counting").refuteHas("[hidden]");
  });

  test("is in place for a crawler's user agent", async () => {
    const handler = createRequestHandler(build, "production");
    const fetch = (request) => handler(request, { count: () => setTimeout(20, 3) });

    await visit({ fetch }, "/count", { headers: { "user-agent": "bot" } })
      .assertText("3 notes")
      .refuteText("Counting");
  });
});
