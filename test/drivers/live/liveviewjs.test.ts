import { createSession } from "passerby";
import { describe, expect, onTestFinished, test } from "vitest";
import { createApp } from "../../../fixtures/liveviewjs/app.ts";
import { serve } from "../../helpers/serve.ts";

describe.for([
  ["in-process", async () => createApp()],
  ["by URL", () => serve(createApp())],
] as const)("LiveViewJS, %s", ([, target]) => {
  async function open(path: string) {
    const session = createSession(await target());
    onTestFinished(() => session.close());
    return session.visit(path);
  }

  test("a session goes from static to live and back", async () => {
    const session = await open("/");
    expect(session.isLive).toBe(false);
    await session.clickLink("Sign up");
    expect([session.isLive, session.title]).toEqual([true, "Sign up"]);
    await session.fillIn("Name", "Sam").submit().assertHas("#saved li", "Sam (1)").clickLink("Guest list");
    expect(session.isLive).toBe(false);
    await session.assertHas(".guest", "Sam (1)");
  });

  test("a change names its field among the form's values", async () => {
    await (await open("/sign-up")).fillIn("Name", "Sam").assertHas("form[data-changed=name]");
  });

  test("navigation goes on although a leave gets no reply", async () => {
    const session = await open("/sign-up");
    await session.clickLink("Menu").assertPath("/menu").assertHas("h1", "soup");
    await session.goBack().assertPath("/sign-up").assertHas("#seats");
  });

  test("patches come from links and from the server", async () => {
    const session = await open("/menu");
    await session.clickLink("Fish").assertHas("h1", "fish").assertPath("/menu?course=fish");
    await session.clickButton("Dessert").assertPath("/menu?course=dessert");
  });

  test("what a view sends itself is waited for", async () => {
    await (await open("/menu")).clickButton("Order").refuteHas("#status", "Open", { timeout: 0 });
  });

  test("a hook's event is answered with push_event", async () => {
    await (await open("/menu")).unwrap(async (live) => {
      if (live.kind !== "live") throw new Error("not live");
      await live.pushEvent("ring", { times: 2 });
      expect(live.events).toEqual([{ event: "bell", payload: { times: 2 } }]);
    });
  });

  test("files are uploaded", async () => {
    const files = [
      { name: "a.txt", content: "No nuts" },
      { name: "b.txt", content: "More ale" },
    ];
    await (await open("/menu"))
      .upload("Notes", files)
      .clickButton("Send")
      .assertHas("#notes li", "No nuts")
      .assertHas("#notes li", "More ale");
  });
});
