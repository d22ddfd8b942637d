// Compares session.outline with Playwright's own ARIA snapshot of the same markup.

import { readdirSync, readFileSync } from "node:fs";
import { createSession, visit } from "passerby";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../../fixtures/conformance/http/launch.mjs";
import { signIn } from "../../../fixtures/example/test/pages.ts";
import { appWith } from "../../../fixtures/example/test/setup.ts";
import { pageApp } from "../../helpers/serve.ts";

let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  await page.route("**/*", (route) => route.abort());
});
afterAll(() => browser.close());

async function outlines(html: string) {
  await page.setContent(html);
  const session = await visit(pageApp(html), "/", { stylesheets: { ignore: /./ }, live: false });
  return [session.outline, (await page.locator("body").ariaSnapshot()).normalize()];
}

test("the example app's pages have Playwright's outline", async () => {
  const session = await createSession(appWith({ name: "Sam", address: { city: "Hobbiton" } })).visit("/sign-in");
  const pages = [session.html];
  await session.pipe(signIn);
  for (const path of ["/", "/users", "/users/new", "/users/1", "/users/1/edit"])
    pages.push((await session.visit(path)).html);
  for (const html of pages) {
    const [ours, theirs] = await outlines(`<!doctype html>${html}`);
    expect(ours).toBe(theirs);
  }
});

/** Pages that go elsewhere, a password, and what Playwright leaves out: a select's groups and markup, and a summary in a link. */
const APART =
  /<(script|meta|frameset|optgroup)\b|type=password|<select[^>]*>(<option>)?<(?!option|\/)|<a [^>]*><details/;
const CASES = new URL("../../../fixtures/conformance/http/cases/", import.meta.url);

test.for(readdirSync(CASES))("so have the first pages in %s", async (name) => {
  for (const { pages } of JSON.parse(readFileSync(new URL(name, CASES), "utf8"))) {
    const html = pages["/start"];
    if (typeof html !== "string" || APART.test(html)) continue;
    const [ours, theirs] = await outlines(`<!doctype html>${html}`);
    expect.soft(ours, html).toBe(theirs);
  }
});

const TAGS =
  `abbr address article aside b blockquote button caption cite code dd del details dfn dialog div dl dt em fieldset figcaption
  figure footer form h2 header hgroup i ins kbd label legend li main mark menu nav ol output p pre s samp search section
  small span strong sub summary sup textarea time u ul`.split(/\s+/);
const TYPES = "checkbox color date email file month number radio range search tel text time url".split(" ");
const ROLES = "alert button checkbox combobox dialog link listitem menuitem option radio row switch tab treeitem".split(
  " ",
);
const STATES =
  "checked=true checked=mixed disabled=true expanded=true invalid=true level=2 pressed=mixed required=true selected=true";

test.for([
  ["element", TAGS.flatMap((tag) => [`<${tag}>A</${tag}>`, `<${tag} aria-label=N>A</${tag}>`])],
  [
    "input",
    TYPES.flatMap((type) => [`<input type=${type}>`, `<label>N <input type=${type} required value=5></label>`]),
  ],
  ["state", ROLES.flatMap((role) => STATES.split(" ").map((state) => `<div role=${role} aria-${state}>A</div>`))],
  [
    "other thing",
    [
      "<input type=submit><input type=reset value=A><progress></progress><meter></meter><hr><img alt=A><img alt=''><svg></svg><iframe title=F></iframe>",
      "<details open><summary>S</summary>A</details>",
      "<p>- a: b</p><p>12</p><p>no</p>",
    ],
  ],
])("so has each %s", async ([, pages]: [string, string[]]) => {
  for (const html of pages) {
    const [ours, theirs] = await outlines(`<!doctype html>${html}`);
    expect.soft(ours, html).toBe(theirs);
  }
});
