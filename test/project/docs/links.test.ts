import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import Slugger from "github-slugger";
import { expect, test } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { manual, type Page, pages, readme } from "./pages.ts";

function localLinks(page: Page): URL[] {
  return page.tokens
    .filter((token) => token.type === "link" || token.type === "image")
    .map((token) => new URL(token.href, pathToFileURL(page.path)))
    .filter((url) => url.protocol === "file:");
}

function anchors(page: Page): string[] {
  const slugger = new Slugger();
  return page.tokens.filter((token) => token.type === "heading").map((token) => `#${slugger.slug(token.text)}`);
}

function resolves(url: URL): boolean {
  const path = fileURLToPath(url);
  const page = pages.find((each) => each.path === path);
  return page && url.hash ? anchors(page).includes(decodeURIComponent(url.hash)) : existsSync(path);
}

test.for(pages)("the links in $name lead to files and headings that exist", (page) => {
  const broken = localLinks(page).filter((url) => !resolves(url));
  expect(broken.map(String)).toEqual([]);
});

test.for(pages)("the npm scripts that $name names exist", (page) => {
  const named = [...page.markdown.matchAll(/npm run (?:-\S+ )*([\w:-]+)/g)].map(([, script]) => script);
  expect(named.filter((script) => !Object.hasOwn(manifest.scripts, script))).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = localLinks(readme).map((url) => fileURLToPath(url));
  expect(manual.filter(({ path }) => !linked.includes(path)).map(({ name }) => name)).toEqual([]);
});
