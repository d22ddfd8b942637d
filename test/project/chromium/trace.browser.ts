// Opens traces from their files, as a person does.

import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../fixtures/conformance/http/launch.mjs";
import { routesApp } from "../../browser-tab/open.ts";
import { builtPackage } from "../../helpers/built.ts";
import { serve } from "../../helpers/serve.ts";
import { filesIn, newFolder, traced } from "../../trace/traces.ts";

let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function view(path: string) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(pathToFileURL(path).href);
  /** Runs `read` on the document of the page that is shown. */
  const shown = (read: (document: Document) => unknown) =>
    page.evaluate(`(${read})(document.querySelector("iframe").contentDocument)`);
  const outlined = () =>
    shown((inner) =>
      [...inner.querySelectorAll("*")]
        .filter(
          (each) => getComputedStyle(each).outlineWidth === "3px" && getComputedStyle(each).outlineStyle === "solid",
        )
        .map((each) => each.localName),
    );
  return { page, shown, outlined, chosen: () => page.locator("[aria-selected=true] .call").textContent() };
}

const PIXEL = Buffer.from("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", "base64");

describe.for([false, true])("with browser: %s", (inBrowser) => {
  const options = { browser: inBrowser, stylesheets: true, requestTimeout: 30_000 };

  test("the failed step is open, and keys move between steps and moments", async () => {
    const { session, path } = traced(
      routesApp({
        "/": "<form method=post action=/done><input name=name aria-label=Name><button>Save</button></form>",
        "/done": "<h1>Saved</h1>",
      }),
      options,
    );
    await expect(
      session.visit("/").fillIn("Name", "Sam").clickButton("Save").refuteHas("h1", { timeout: 0 }),
    ).rejects.toThrow();
    await session.assertPath("/done");
    const { page, shown, outlined, chosen } = await view(path());

    expect([await chosen(), await outlined()]).toEqual(['refuteHas("h1", { timeout: 0 })', ["h1"]]);
    expect(await page.locator(".about").textContent()).toMatch(
      /Expected nothing to match "h1".*trace\.browser\.ts:\d+/s,
    );
    await page.keyboard.press("ArrowUp");
    expect([await chosen(), await outlined()]).toEqual(['clickButton("Save")', ["button"]]);
    expect(await shown((inner) => inner.querySelector("input").value)).toBe("Sam");
    expect(await page.locator(".wire").innerText()).toMatch(/POST \/done\s+200 OK.*name\s+Sam/s);
    await page.keyboard.press("ArrowRight");
    expect(await shown((inner) => inner.body.textContent)).toBe("Saved");
    await page.locator("iframe").click();
    await page.keyboard.press("Home");
    expect(await chosen()).toBe('visit("/")');
    await page.getByRole("option").nth(1).click();
    expect(await outlined()).toEqual(["input"]);
  });

  test("a page has its styles, images, fields and states", async () => {
    const { session, path } = traced(
      routesApp({
        "/": `<link rel=stylesheet href=/app.css><h1 style="background: url(/dot.gif)">Title</h1><img src=/dot.gif>
          <label><input type=checkbox> Agree</label><select aria-label=Race><option>Elf<option>Human</select>
          <textarea aria-label=Bio></textarea><input type=password aria-label=Word>
          <button popovertarget=tip>Tip</button><p id=tip popover>Hello</p>
          <my-card><template shadowrootmode=open><style>b { color: rgb(0, 0, 9) }</style><b>Inside</b></template></my-card>
          <nav>Menu <a href=/next>Item</a></nav><svg><circle r=4 /></svg>`,
        "/app.css": '@import "more.css"; nav a { display: none } nav:hover a { display: inline }',
        "/more.css": "h1 { color: rgb(1, 2, 3) }",
        "/dot.gif": (_, response) => response.setHeader("content-type", "image/gif").end(PIXEL),
      }),
      options,
    );
    await session
      .visit("/")
      .check("Agree")
      .select("Race", "Human")
      .fillIn("Bio", "\nRanger")
      .fillIn("Word", "mellon-1")
      .clickButton("Tip")
      .hover("nav");
    const { shown } = await view(path());
    const read = () =>
      shown((inner) => ({
        title: getComputedStyle(inner.querySelector("h1")).color,
        image: inner.querySelector("img").naturalWidth,
        values: [...inner.querySelectorAll<HTMLInputElement>("input, select, textarea")].map(
          (field) => field.checked || field.value,
        ),
        isTipOpen: inner.querySelector("#tip").matches(":popover-open"),
        shadow: getComputedStyle(inner.querySelector("my-card").shadowRoot.querySelector("b")).color,
        isMenuOpen: inner.querySelector("nav a").checkVisibility(),
        circle: inner.querySelector("circle").getBBox().width,
        mode: inner.compatMode,
      }));
    await expect.poll(read, { timeout: 20_000 }).toEqual({
      title: "rgb(1, 2, 3)",
      image: 1,
      values: [true, "Human", "\nRanger", "***"],
      isTipOpen: true,
      shadow: "rgb(0, 0, 9)",
      isMenuOpen: true,
      circle: 8,
      mode: "CSS1Compat",
    });
  });

  test("a page's text stays text, and nothing of it runs or loads", async () => {
    let connections = 0;
    const outside = await serve(createServer().on("connection", (socket) => ++connections && socket.destroy()));
    const script = "top.document.title='ran'";
    const text = `</script><img src=x onerror="${script}"><!--`;
    const { session, path } = traced(
      routesApp({
        "/": `<link rel=preconnect href=${outside}><link rel=stylesheet href=${outside}/a.css><style>@import "${outside}/b.css"; p { background: url(${outside}/c.png) }</style>
          <meta http-equiv=refresh content="3600; url=${outside}"><p>${text.replaceAll("<", "&lt;")}</p><input aria-label=Note @click=x>
          <script>${script}</script><img src=${outside}/d.png srcset="${outside}/e.png 2x" onerror="${script}"><svg onload="${script}"><image href=${outside}/f.png /></svg>
          <iframe srcdoc="<script>${script}</script>"></iframe><object data=${outside}/g></object><video poster=${outside}/h.png src=${outside}/i.mp4></video>
          <a href="javascript:${script}">Run</a> <a href=${outside}>Leave</a><form action=${outside}><button>Send</button></form>`,
      }),
      { ...options, stylesheets: false },
    );
    await session.visit("/").fillIn("Note", text);
    const { page, shown } = await view(path());
    const inner = page.frameLocator("iframe").first();
    for (const name of ["Run", "Leave", "Send"]) await inner.getByText(name, { exact: true }).click();

    expect(await shown((each) => [each.querySelector("p").textContent, each.querySelector("input").value])).toEqual([
      text,
      text,
    ]);
    expect(await page.locator(".about pre").textContent()).toContain("</script><img");
    expect(await page.locator(".lacks").textContent()).toContain(`${outside}/a.css: it is outside`);
    expect([await page.title(), connections]).toEqual([expect.stringContaining("passerby trace"), 0]);
  });
});

test("what scripts have made in a real browser is shown as they made it", async () => {
  const { session, path } = traced(
    routesApp({
      "/": `<style>my-tag:not(:defined) { display: none }</style><style id=empty></style><p></p><h1>Title</h1><dialog>Sure?</dialog><my-tag>Tag</my-tag>
        <iframe src=/inner></iframe>
        <script>
          document.querySelector("p").append(document.createElement("div"));
          empty.sheet.insertRule("h1 { color: rgb(4, 5, 6) }");
          const sheet = new CSSStyleSheet();
          sheet.replaceSync("h1 { font-size: 7px }");
          document.adoptedStyleSheets = [sheet];
          customElements.define("my-tag", class extends HTMLElement {});
        </script>`,
      "/inner": "<input aria-label=Inner>",
    }),
    { browser: true, timeout: 20_000, requestTimeout: 30_000 },
  );
  await session
    .visit("/")
    .within("iframe", (frame) => frame.fillIn("Inner", "Typed"))
    .evaluate('document.querySelector("dialog").showModal()');
  const { shown } = await view(path());
  expect(
    await shown((inner) => {
      const { color, fontSize } = getComputedStyle(inner.querySelector("h1"));
      const typed = inner.querySelector("iframe").contentDocument.querySelector("input").value;
      return [
        color,
        fontSize,
        typed,
        inner.querySelector("my-tag").checkVisibility(),
        inner.querySelectorAll("p > div, dialog:modal").length,
      ];
    }),
  ).toEqual(["rgb(4, 5, 6)", "7px", "Typed", true, 2]);
});

// The viewer is written out as the text of its functions, which the bundler could rename or tie to its helpers.
test("a trace that the built package writes opens", async () => {
  const { cjs } = await builtPackage();
  const folder = newFolder();
  const script = `
    const app = (_, response) => response.setHeader("content-type", "text/html").end("<input aria-label=Name>");
    require(${JSON.stringify(cjs)}).visit(app, "/", { trace: { when: "always", folder: ${JSON.stringify(folder)} } })
      .fillIn("Name", "Sam").then(() => {});`;
  await promisify(execFile)(process.execPath, ["--eval", script]);
  const { page, shown, chosen } = await view(filesIn(folder)[0]);
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
  expect(await chosen()).toBe('fillIn("Name", "Sam")');
  expect(await shown((inner) => inner.querySelector("input").value)).toBe("Sam");
});

test("a page whose fields and images are named as the members of a form or the document is shown", async () => {
  const names =
    "append appendChild matches style attributes children setAttribute querySelector querySelectorAll body head documentElement createElement createElementNS localName scrollIntoView".split(
      " ",
    );
  const html = `${names.map((name) => `<img name=${name}>`).join("")}<form>${names.map((name) => `<input name=${name}>`).join("")}<b>Last</b></form>`;
  const { session, path } = traced(routesApp({ "/": html }));
  await expect(session.visit("/").refuteHas("form")).rejects.toThrow();
  const { shown } = await view(path());

  // Playwright's own locators stumble over these names.
  const read = (inner) => {
    const all = (selector) => Document.prototype.querySelectorAll.call(inner, selector);
    return [all("form input").length, all("form b")[0].textContent, getComputedStyle(all("form")[0]).outlineWidth];
  };
  expect(await shown(read)).toEqual([names.length, "Last", "3px"]);
});

test.for([
  ["<div id=root></div><script src=/app.js></script>", "has no text, image or field"],
  ["<style>body { opacity: 0 }</style><p>Soon", "hide all that it holds"],
  [`<i title="${"x".repeat(6_100_000)}"></i>Text`, "too large"],
  ["<p>Text", ""],
])("a page that shows nothing says why: %#", async ([markup, words]) => {
  const { session, path } = traced(routesApp({ "/": markup }));
  await session.visit("/");
  const { page } = await view(path());
  expect(await page.locator(".nothing, #no-script").allTextContents()).toEqual(
    words ? [expect.stringContaining(words)] : [],
  );
});
