import { expect, test } from "vitest";
import { packageFile } from "../../helpers/in-browser.ts";
import { fails } from "../../session/steps/drivers.ts";
import { sessionOn } from "../common/routes.ts";

const BUTTON = "<button hx-get=/a>Go</button>";

/** The major version whose headers a click sends. */
async function versionSent(script: string, htmx, routes = {}) {
  const { session, requests } = sessionOn({ "/": script + BUTTON, "/a": "Done", ...routes }, { htmx });
  await session.visit("/").clickButton("Go");
  return "hx-source" in requests.at(-1).headers ? 4 : 2;
}

test.for([
  ["https://cdn.example/npm/htmx.org@2.0.11/dist/htmx.min.js", 2],
  ["https://cdn.example/htmx.org@4.0.1", 4],
  ["/static/htmx-2.0.4.min.js", 2],
  ["/libs/htmx/4.0.0/htmx.js", 4],
])("the address %s tells the version, whatever the option says", async ([src, major]) => {
  expect(await versionSent(`<script src="${src}"></script>`, { version: major === 2 ? 4 : 2 })).toBe(major);
});

test.for([
  ["htmx2/dist/htmx.js", 2],
  ["htmx2/dist/htmx.min.js", 2],
  ["htmx2/dist/htmx.esm.js", 2],
  ["htmx4/dist/htmx.js", 4],
  ["htmx4/dist/htmx.min.js", 4],
])("the content of %s tells it, also in a bundle", async ([file, major]) => {
  const routes = { "/other.js": 'version:"3.1"', "/app.js": `var x={version:"9.0"};${packageFile(file)}` };
  expect(await versionSent("<script src=/other.js></script><script src=/app.js></script>", true, routes)).toBe(major);
});

test("the option tells it where nothing else does, and nothing is guessed", async () => {
  const script = "<script src=https://cdn.example/app.js></script>";
  expect(await versionSent(script, { version: 4 })).toBe(4);
  await fails(versionSent(script, true), "ElementError", "Set htmx: { version: 2 } or { version: 4 }");
});

test("htmx 1 needs a browser", async () => {
  await fails(versionSent("<script src=/htmx.org@1.9.12/htmx.js></script>", true), "ElementError", "only 2 and 4");
});

test("a page without any script is static, unless the version is given", async () => {
  await fails(versionSent("", true), "ElementError", "loads no script");
  expect(await versionSent("", { version: 2 })).toBe(2);
});

test("without the option, a failure names it", async () => {
  await fails(versionSent("", undefined), "ElementError", "htmx: true");
});

test.for([
  [{ version: 3 }, "2 or 4"],
  [{ verison: 2 }, '"version"'],
  [{ headers: "x" }, "headers"],
])("the option %j is refused", ([htmx, words]) => {
  expect(() => sessionOn({}, { htmx })).toThrow(words);
});

test.for(["hx-prompt.4.0.js", "hx-prompt-v4.js", "hx-prompt-Bq_x7Kpa.js", "hx-prompt_a81c.min.js", "hx-prompt-min.js"])(
  "the file %s is the extension that it is named for",
  async (name) => {
    const html = `<script src=/htmx-4.js></script><script src=/assets/${name}></script><button hx-get=/a hx-prompt=Why>Go</button>`;
    const { session, requests } = sessionOn({ "/": html, "/a": "Done" }, { htmx: true });
    await session.visit("/").clickButton("Go", { prompt: "Because" });
    expect(requests.at(-1).headers["hx-prompt"]).toBe("Because");
  },
);
