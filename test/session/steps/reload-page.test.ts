import { expect, test } from "vitest";
import { onEachDriver } from "./drivers.ts";

onEachDriver(({ open, form }) => {
  test("asks for the page again, without a new history entry", async () => {
    const { session, rendered } = await open('<a href="/next">Next</a>', { "/next": "<h1>Next</h1>" });
    await session.clickLink("Next").reloadPage().assertHas("h1", "Next");
    expect(rendered).toEqual(["/", "/next", "/next"]);
    await session.goBack().assertPath("/");
  });

  test("forgets what was typed", async () => {
    const { session } = await form('<input aria-label="Name" name="name" value="Sam">');
    await session.fillIn("Name", "Frodo").reloadPage().assertHas("input", { value: "Sam" });
  });

  test("repeats the POST that gave the page", async () => {
    const methods: unknown[] = [];
    const { session } = await open('<form method="post" action="/orders"><button>Order</button></form>', {
      "/orders": (request, response) => response.end(`<!doctype html>Order ${methods.push(request.method)}`),
    });
    await session.clickButton("Order").reloadPage().assertText("Order 2");
    expect(methods).toEqual(["POST", "POST"]);
  });
});
