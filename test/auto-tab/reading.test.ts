import { expect, test } from "vitest";
import { readingOf } from "../../src/auto-tab/reading.ts";
import { packageFile } from "../helpers/in-browser.ts";
import { library } from "./site.ts";

const QUIET = { steering: { htmx: undefined, turbo: undefined } };

test.for([
  ["htmx2/dist/htmx.js", { htmx: 2, turbo: undefined }],
  ["htmx2/dist/htmx.min.js", { htmx: 2 }],
  ["htmx2/dist/htmx.esm.js", { htmx: 2, imports: [] }],
  ["htmx4/dist/htmx.js", { htmx: 4 }],
  ["htmx4/dist/htmx.min.js", { htmx: 4 }],
  ["htmx4/dist/ext/hx-ws.js", { htmx: undefined, extensions: ["ws"] }],
  ["htmx-ext-response-targets/dist/response-targets.min.js", { extensions: ["response-targets"] }],
  ["idiomorph/dist/idiomorph-ext.js", { extensions: ["morph"] }],
  ["@hotwired/turbo/dist/turbo.es2017-esm.js", { turbo: 8, hasTurboRails: false, hasUjs: false }],
  ["@rails/ujs/app/assets/javascripts/rails-ujs.js", { hasUjs: true }],
  ["phoenix_html/priv/static/phoenix_html.js", { hasUjs: true }],
  ["phoenix_live_view/priv/static/phoenix_live_view.min.js", { htmx: undefined, turbo: undefined }],
  ["alpinejs/dist/cdn.js", { htmx: undefined, turbo: undefined, extensions: [] }],
] as const)("%s steers nothing", ([path, held]) => {
  expect(readingOf(packageFile(path))).toMatchObject({ ...held, ...QUIET });
});

test.for([
  ["htmx", 'Q.config.defaultSwapStyle="outerHTML"'],
  ["htmx", "Q.config.responseHandling.unshift({})"],
  ["htmx", "Object.assign(Q.config,{timeout:1})"],
  ["htmx", 'document.body.addEventListener("htmx:configRequest",f)'],
  ["htmx", 'Q.on("htmx:load",f)'],
  ["htmx", "Q.onLoad(f)"],
  ["turbo", "T.session.drive=!1"],
  ["turbo", "c.forms.confirm=f"],
  ["turbo", 'addEventListener("turbo:load",f)'],
  ["turbo", 'addEventListener("turbo:before-fetch-request",f)'],
] as const)("a bundle of %s with %s steers it", ([name, code]) => {
  expect(readingOf(`${library(`/${name}.js`)};${code}`).steering[name]).toBeDefined();
});

test("a module's imports are those that it loads at once", () => {
  const code = 'import"./a.js";import b,{c as d}from"b"\nexport * from \'/e.js\';import("./later.js");x="import from"';
  expect(readingOf(code).imports).toEqual(["./a.js", "b", "/e.js"]);
});
