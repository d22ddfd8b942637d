import { createSession, visit } from "passerby";
import { describe, expect, onTestFinished, test } from "vitest";
import { routesApp } from "../../browser-tab/open.ts";
import { packageFile } from "../../helpers/in-browser.ts";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open }) => {
  const FORM = '<form><input name=a aria-label=Name><button data-confirm="Really  save it?">Save</button></form>';

  test("it passes for the question of the last action, however that was answered", async () => {
    const { session, submissions } = await open(FORM);
    await session
      .clickButton("Save", { confirm: false })
      .assertDialog("save it")
      .assertText("Save")
      .assertDialog(/^Really/);
    expect(submissions).toEqual([]);
    await session.clickButton("Save").assertDialog("Really save it?", { exact: true });
    expect(submissions).toEqual(["a="]);
  });

  test("it fails with what was asked instead, and after a later action", async () => {
    const { session } = await open(FORM);
    await session.clickButton("Save");
    await fails(session.assertDialog("Delete"), "AssertionError", 'the last action brought up "Really save it?"');
    await session.fillIn("Name", "Sam");
    await fails(session.assertDialog("save"), "AssertionError", "brought up none");
    await fails(session.assertDialog(undefined), "TypeError", "The text of assertDialog()");
  });
});

function withLibraries(markup: string, options = {}) {
  const heard = [];
  const app = routesApp({
    "/": markup,
    "/htmx.org@2.0.11/htmx.js": packageFile("htmx2/dist/htmx.js"),
    "/htmx.org@4.0.1/htmx.js": packageFile("htmx4/dist/htmx.js"),
    "/turbo.js": packageFile("@hotwired/turbo/dist/turbo.es2017-umd.js"),
    "/act": (request, response) => response.writeHead(204).end(void heard.push(request.method)),
  });
  const session = createSession(app, { timeout: 0, ...options });
  onTestFinished(() => session.close());
  return { app, session, heard };
}

describe.for(["2.0.11", "4.0.1"])("htmx %s", (version) => {
  const asking = (markup: string) =>
    withLibraries(
      `<script src=/htmx.org@${version}/htmx.js></script>${markup.replace("ASK", 'hx-post=/act hx-confirm="Sure?"')}`,
      { htmx: true },
    );

  test.for([
    ["fillIn", "<input aria-label=A ASK>", ["A", "x"]],
    ["type", "<input aria-label=A hx-trigger=keyup ASK>", ["A", "x"]],
    ["select", "<select aria-label=A ASK><option>x<option>y</select>", ["A", "y"]],
    ["check", "<input type=checkbox aria-label=A hx-trigger=change ASK>", ["A"]],
    ["upload", "<input type=file aria-label=A ASK>", ["A", { name: "a.txt", content: "" }]],
    ["hover", "<p hx-trigger=mouseenter ASK>A</p>", ["p"]],
    ["blur", "<input autofocus hx-trigger=blur ASK>", []],
  ])("%s takes the answer", async ([step, markup, args]: [string, string, unknown[]]) => {
    for (const confirm of [false, true]) {
      const { session, heard } = asking(markup);
      await session
        .visit("/")
        [step](...args, { confirm })
        .assertDialog("Sure?");
      expect(heard).toEqual(confirm ? ["POST"] : []);
    }
  });

  test("a visit and a reload take it", async () => {
    const { app, heard } = asking("<p hx-trigger=load ASK>A</p>");
    const session = await visit(app, "/", { htmx: true, confirm: false }).assertDialog("Sure?");
    onTestFinished(() => session.close());
    await session.reloadPage({ confirm: false }).assertDialog("Sure?");
    expect(heard).toEqual([]);
    await session.visit("/").assertDialog("Sure?");
    expect(heard).toEqual(["POST"]);
  });
});

test("hx-prompt and data-turbo-confirm count", async () => {
  const htmx = withLibraries(
    "<script src=/htmx.org@2.0.11/htmx.js></script><button hx-post=/act hx-prompt=Why?>Go</button>",
    { htmx: true },
  );
  await htmx.session.visit("/").clickButton("Go", { prompt: "So" }).assertDialog("Why?");
  const turbo = withLibraries(
    "<script src=/turbo.js></script><form method=post action=/act data-turbo-confirm=Sure?><button>Go</button></form>",
    { turbo: true },
  );
  await turbo.session.visit("/").clickButton("Go", { confirm: false }).assertDialog("Sure?");
  expect([htmx.heard, turbo.heard]).toEqual([["POST"], []]);
});

test("confirm: false fails a step that meets no question", async () => {
  const { session } = withLibraries("<input aria-label=A>");
  await expect(session.visit("/", { confirm: false })).rejects.toThrow("asked no question");
  await expect(session.fillIn("A", "x", { confirm: false })).rejects.toThrow("asked no question");
});

describe.runIf(process.env.PASSERBY_BROWSER)("with scripts", () => {
  test("an alert that assertDialog follows is expected", async () => {
    const { session } = withLibraries(
      `<button>Go</button><script>document.querySelector("button").onclick = () => alert("Saved")</script>`,
    );
    await session.visit("/").clickButton("Go").assertDialog("Saved");
    await fails(session.clickButton("Go"), "BrowserError", "{ confirm: true }");
  });

  test("a page's dialogs as it loads get the answers of the visit", async () => {
    const { session } = withLibraries(`<p>Hi</p><script>alert("Hello"); document.write(prompt("Name?"))</script>`);
    await session.visit("/", { prompt: "Sam" }).assertDialog("Hello").assertDialog("Name?").assertText("Sam");
  });
});
