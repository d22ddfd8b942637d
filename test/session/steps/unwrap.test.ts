import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open, has }) => {
  test("passes on what its function throws", async () => {
    const { session } = await open("");
    const error = new Error("mine");
    await expect(session.unwrap(() => Promise.reject(error))).rejects.toBe(error);
  });

  if (has("raw requests")) {
    test("sends a request with the jar's cookies, and follows its redirect", async () => {
      const { session } = await open("", {
        "/put": ({ method, headers }, response) =>
          response.writeHead(303, { location: `/done?${method}&${headers.cookie}` }).end(),
        "/done": "<h1>Done</h1>",
      });
      await session.unwrap(async ({ jar, request }) => {
        await jar.setCookie("who=sam", session.url);
        const response = await request("/put", { method: "PUT", body: "x" });
        expect(response).toMatchObject({ status: 200, url: "http://localhost/done?PUT&who=sam" });
      });
      await session.assertHas("h1", "Done");
    });

    test("waits for a request that its function does not, and fails with it", async () => {
      const { session } = await open("", { "/done": "Done" });
      await session.unwrap(({ request }) => void request("/done")).assertPath("/done");
      await fails(
        session.unwrap(({ request }) => void request("/", { metod: "PUT" })),
        "TypeError",
        '"method"',
      );
    });
  }

  if (has("events"))
    test("pushes events in order, awaited or not", async () => {
      const { session, events } = await open("");
      await session.unwrap(({ pushEvent }) => {
        pushEvent("first");
        pushEvent("second", { id: 1 });
      });
      expect(events).toEqual(["first", "second"]);
    });
});
