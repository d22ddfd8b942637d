import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, open } from "./open.ts";

test("screenshot takes the window, or the whole page", async ({ onTestFinished }) => {
  const folder = await mkdtemp(join(tmpdir(), "passerby-shot-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const sizeOf = async (name: string) => {
    const png = await readFile(join(folder, name));
    return [png.readUInt32BE(16), png.readUInt32BE(20)];
  };
  await open('<body style="margin: 0; height: 2000px">')
    .screenshot(join(folder, "a.png"))
    .screenshot(join(folder, "new/b.png"), { fullPage: true });
  expect([await sizeOf("a.png"), await sizeOf("new/b.png")]).toEqual([
    [1280, 720],
    [1280, 2000],
  ]);
});

test("evaluate takes an expression or a function, and reports what it throws", async () => {
  const results: unknown[] = [];
  const note = (result: unknown) => results.push(result);
  const session = await open("<title>T</title>", { "/next": "Next" });
  await session.evaluate("1 + 1", note).evaluate(async () => ({ title: document.title }), note);
  expect(results).toEqual([2, { title: "T" }]);
  await fails(session.evaluate("missing()"), "BrowserError", "ReferenceError: missing is not defined");
  await session.evaluate("location = '/next'").assertText("Next", AT_ONCE);
});

test("hover opens a menu, which stays open for the click", async () => {
  await open(
    "<style>ul { display: none; margin: 0 } nav:hover ul { display: block }</style><p>Top</p><nav>Menu<ul><a href=/next>Item</a></ul></nav>",
  )
    .refuteText("Item")
    .hover("nav", "Menu")
    .assertHas("nav:hover", AT_ONCE)
    .clickLink("Item")
    .assertPath("/next");
});

test("viewport and resizeWindow set what media queries see", async () => {
  await open(
    "<style>@media (width < 600px) { p { display: none } }</style><p>Wide</p><i id=w></i><script>onresize = () => w.append(innerWidth)</script>",
    {},
    { viewport: { width: 400, height: 700 } },
  )
    .refuteText("Wide", AT_ONCE)
    .resizeWindow(900, 700)
    .assertText("Wide 900", AT_ONCE);
});

test.for([
  [
    "the drag and drop API",
    '<p id=card draggable=true>Card</p><div id=bin style="height: 200px" ondragover="return false" ondrop="this.append(card)"></div>',
  ],
  [
    "pointer events",
    '<p id=card style="user-select: none" onpointerdown="window.held = this">Card</p><div id=bin style="height: 200px" onpointerup="this.append(held)"></div>',
  ],
])("drag works with %s", async ([, html]) => {
  await open(html).drag("#card", "#bin").assertHas("#bin #card", AT_ONCE);
});

test("within enters a frame, follows its navigations, and a frame in that", async () => {
  const routes = {
    "/form":
      "<p style='height: 300px'></p><form action=/sent><label>Name <input name=n></label></form><button form=x onclick='document.forms[0].submit()'>Send</button>",
    "/sent": "<h1>Sent</h1><iframe srcdoc='<button onclick=this.after(`Deep`)>In</button>'></iframe>",
  };
  const session = await open(
    "<p style='height: 1500px'>Outer</p><iframe src=/form style='border: 9px solid; padding: 7px; height: 300px'></iframe>",
    routes,
  );
  await session.within("iframe", (frame) =>
    frame
      .refuteText("Outer")
      .fillIn("Name", "Sam")
      .clickButton("Send")
      .assertHas("h1", "Sent", AT_ONCE)
      .evaluate("location.search", (search) => expect(search).toBe("?n=Sam"))
      .within("iframe", (inner) => inner.clickButton("In").assertText("Deep", AT_ONCE)),
  );
  await session.refuteText("Sent").assertPath("/");
});

test("fillIn and clear work on contenteditable", async () => {
  await open(
    '<div contenteditable aria-label=Notes oninput="out.append(event.isTrusted)"><p>Old</p></div><p id=out></p>',
  )
    .fillIn("Notes", "New")
    .assertHas("[contenteditable]", "New", { exact: true })
    .assertHas("#out", "true")
    .clear("Notes")
    .refuteText("New", AT_ONCE);
});

test("a field raises input, keyup and one change", async () => {
  await open(
    `<input aria-label=Q><p id=out></p><script>for (const type of ["input", "keyup", "change"]) addEventListener(type, () => out.append(type + " "))</script>`,
  )
    .fillIn("Q", "abc")
    .blur()
    .assertHas("#out", "input keyup change", { exact: true, ...AT_ONCE });
});

test("a click leaves the focus where a script keeps it", async () => {
  await open(
    '<input aria-label=City onblur="list.remove()"><button id=list onmousedown="return false" onclick="this.after(`Picked`)">Bree</button>',
  )
    .fillIn("City", "B")
    .clickButton("Bree")
    .assertText("Picked", AT_ONCE);
});

test("a key that no US keyboard has is typed too", async () => {
  await open("<input aria-label=Q>")
    .fillIn("Q", "caf")
    .press("é")
    .assertHas("input", { value: "café", ...AT_ONCE });
});

test("withPage hands over Playwright's page, and the session sees what it did", async () => {
  await open("<button ondblclick='this.after(prompt())'>Twice</button>")
    .withPage((page) => page.once("dialog", (dialog) => dialog.accept("Mine")).dblclick("button"))
    .assertText("Mine", AT_ONCE);
});

test("a window that closes itself uncovers the one that opened it", async () => {
  await open("<p id=out></p><button onclick=\"window.open('/popup')\">Open</button>", {
    "/popup": "<button onclick=\"opener.out.append('Signed in'); window.close()\">Allow</button>",
  })
    .clickButton("Open")
    .clickButton("Allow")
    .assertText("Signed in")
    .assertPath("/");
});
