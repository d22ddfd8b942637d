import { describe, expect, test } from "vitest";
import { causeOf } from "../session/messages/failure.ts";

const APP = "<script src=/app.js?v=3></script>";
const missing = (steps) => (page) => steps(page).assertText("Missing");
const notesOf = async (html: string, steps = (page) => page) =>
  (await causeOf(html, missing(steps))).split("\n  ").slice(2);

test("a failure names the earlier step, its handler and the way to a browser", async () => {
  const html = `<form onsubmit="return check(this)"><input aria-label=Name><button>Save</button></form>`;
  expect(await notesOf(html, (page) => page.fillIn("Name", "Sam").clickButton("Save"))).toMatchInlineSnapshot(`
    [
      "clickButton("Save") met a script that did not run: onsubmit="return check(this)" on <form>. To run the page in a real browser, set the option browser: true.",
    ]
  `);
});

const click = (page) => page.click("b");
const type = (page) => page.fillIn("Name", "Sam");
const FIELD = "<input aria-label=Name";

describe("a script listens", () => {
  test.for([
    ["<p onmousedown=go()><b>Go</b>", click, "onmousedown"],
    ['<b data-action="menu#open">Go</b>', click, "data-action"],
    ['<p data-action="keyup->a#b click->menu#open:once"><b>Go</b>', click, "data-action"],
    ['<p data-action="click:menu-bar#open"><b>Go</b>', click, "data-action"],
    ["<b data-action=delete>Go</b>", click, "data-action"],
    ['<p data-action="click@window->menu#close"></p><b>Go</b>', click, "data-action"],
    ["<p data-controller=menu><b>Go</b>", click, "data-controller"],
    ['<b @click.prevent="n++">Go</b>', click, "@click.prevent"],
    ['<b x-on:click="n++">Go</b>', click, "x-on:click"],
    ['<b v-on:click="n++">Go</b>', click, "v-on:click"],
    ['<b _="on mouseover or click toggle .on">Go</b>', click, "_"],
    ["<b wire:click=save>Go</b>", click, "wire:click"],
    ["<a href=/x up-target=main><b>Go</b></a>", click, "up-target"],
    ['<b data-on-click__once="$n++">Go</b>', click, "data-on-click__once"],
    ['<b data-on:click="$n++">Go</b>', click, "data-on:click"],
    ["<b data-bs-toggle=modal>Go</b>", click, "data-bs-toggle"],
    ["<form data-remote=true><button><b>Go</b></button></form>", click, "data-remote"],
    ["<p id=p phx-hook=Sort><b>Go</b>", click, "phx-hook"],
    ["<label><b>Go</b><input type=checkbox onchange=go()></label>", click, "onchange"],
    ["<details ontoggle=go()><summary><b>Go</b></summary></details>", click, "ontoggle"],
    [`${FIELD} x-model=name>`, type, "x-model"],
    [`${FIELD} wire:model.live=name>`, type, "wire:model.live"],
    [`${FIELD} data-action="search#run">`, type, "data-action"],
    [`${FIELD} data-controller=mask>`, type, "data-controller"],
    [`<form @change=save>${FIELD}></form>`, type, "@change"],
    [`${FIELD} onblur=go()><b>Go</b>`, (page) => click(type(page)), "onblur"],
    ["<p @keydown.escape.window=close></p>", (page) => page.press("Escape"), "@keydown.escape.window"],
  ])("in %s", async ([html, steps, attribute]) => {
    expect(await notesOf(APP + html, steps)).toEqual([expect.stringContaining(`did not run: ${attribute}="`)]);
  });
});

describe("no script listens", () => {
  test.for([
    ["<p onclick=go()></p><b>Go</b>", click],
    ["<b onchange=go() onmouseover=go() onclick=''>Go</b>", click],
    ['<b data-action="keyup->a#b turbo:submit-end->a#b">Go</b>', click],
    ["<body data-controller=theme x-data data-bs-theme=dark wire:id=7><b>Go</b>", click],
    ["<p @click.outside=close></p><b data-bs-toggle=tooltip>Go</b>", click],
    ["<p id=p phx-hook=Phoenix.FocusWrap><b>Go</b>", click],
    [`<form onfocus=go() onsubmit=go() data-remote=true>${FIELD}></form>`, type],
  ])("in %s", async ([html, steps]) => {
    expect(await notesOf(APP + html, steps)).toEqual([
      expect.stringMatching(/^The page's scripts did not run: \/app.js\. To run/),
    ]);
  });
});

test.for([
  "<p>Plain",
  '<script type="application/ld+json">{}</script><script> </script><script nomodule src=/old.js></script>',
  "<template><script>go()</script></template><noscript><script>go()</script></noscript>",
  '<b data-action="menu#open" x-show=open>Go</b>',
  "<script src=/js/phoenix_html.js></script>",
])("a page without scripts gets no line: %s", async (html) => {
  expect(await notesOf(html, html.includes("<b") ? click : undefined)).toEqual([]);
});

test("unmarked scripts get one line", async () => {
  expect(await notesOf(`${APP}<script>a()</script><body onload=b()>`)).toMatchInlineSnapshot(`
    [
      "The page's scripts did not run: 2 inline scripts, /app.js. To run the page in a real browser, set the option browser: true.",
    ]
  `);
});

test.for([
  ["<p x-show=done>Saved</p>", (page) => page.refuteText("Saved"), 'x-show="done" on <p>'],
  ["<p>Sum: <b x-text=sum></b></p>", (page) => page.assertText("Sum: 3"), 'x-text="sum" on <b>'],
  ["<li :class=state>Oak", (page) => page.assertHas("li.done"), ':class="state" on <li>'],
  ["<nav v-if=open hidden><a href=/>Home</a></nav><p>Hi", (page) => page.clickLink("Home"), 'v-if="open" on <nav>'],
  ["<relative-time></relative-time>", (page) => page.assertText("today"), "the custom element <relative-time>"],
])("a failure names the script that governs %s", async ([html, steps, words]) => {
  expect(await causeOf(APP + html, steps)).toContain(`has a say in what the page shows: ${words}. To run`);
});
