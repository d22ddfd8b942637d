import { expect, test } from "vitest";
import { packageFile } from "../../helpers/in-browser.ts";
import { fails } from "../../session/steps/drivers.ts";
import { open, styled } from "./open.ts";

const BOOTSTRAP = packageFile("bootstrap/dist/css/bootstrap.min.css");

test("Bootstrap's feedback shows only while its field is invalid", async () => {
  const fields = "<input aria-label=Email required><div class=invalid-feedback>Email is required</div>";
  await styled(BOOTSTRAP, `<form>${fields}</form>`).refuteText("Email is required");
  await styled(BOOTSTRAP, `<form class=was-validated>${fields}</form>`)
    .assertText("Email is required")
    .fillIn("Email", "a")
    .refuteText("Email is required");
});

test("a failure gives the rule, its sheet and the ancestor that it matched", async () => {
  await fails(
    styled(BOOTSTRAP, "<div class=modal><button>Close</button></div>").clickButton("Close"),
    "ElementError",
    '<div class="modal"> around it has display: none by the rule ".modal" in http://localhost/app.css',
  );
});

test("of twin menus the viewport picks one, also after resizeWindow", async () => {
  const html = '<a class="d-md-none" href="#small">Menu</a><a class="d-none d-md-block" href="#large">Menu</a>';
  const session = await styled(BOOTSTRAP, html).clickLink("Menu");
  expect(session.url).toMatch(/#large$/);
  expect((await session.resizeWindow(400, 800).clickLink("Menu")).url).toMatch(/#small$/);
  expect((await styled(BOOTSTRAP, html, { viewport: { width: 400 } }).clickLink("Menu")).url).toMatch(/#small$/);
});

test.for([
  ["input:checked ~ p", "<input type=checkbox aria-label=A>", (session) => session.check("A")],
  ["input:not(:placeholder-shown) ~ p", "<input placeholder=x aria-label=A>", (session) => session.fillIn("A", "x")],
  ["input:user-invalid ~ p", "<input type=email aria-label=A>", (session) => session.fillIn("A", "x").blur()],
  ["div:focus-within p", "<input aria-label=A>", (session) => session.press("Tab")],
  [":has(details:open) p", "<details><summary>A</summary></details>", (session) => session.click("summary")],
  ["p:target", "<a href=#p>A</a>", (session) => session.clickLink("A")],
  ["div:hover p", "<b>A</b>", (session) => session.hover("b")],
])("%s follows the step that brings it about", async ([selector, html, step]) => {
  const css = `p { display: none } ${selector} { display: block }`;
  await styled(css, `<div>${html}<p id=p>Shown</p></div>`).refuteText("Shown").pipe(step).assertText("Shown");
});

test("a CSS menu stays open for the click, and closes when the pointer leaves", async () => {
  await styled(
    "li ul { display: none } li:hover > ul { display: block }",
    "<ul><li><b>More</b><ul><li><a href=#h id=h>Help</a></ul></ul><h1>Top</h1>",
  )
    .hover("b")
    .clickLink("Help")
    .assertText("Help")
    .hover("h1")
    .refuteText("Help");
});

test("pointer-events: none stops a click, but not one on a label", async () => {
  await fails(
    styled(BOOTSTRAP, '<a class="btn disabled" href=/>Next</a>').clickLink("Next"),
    "ElementError",
    "pointer-events: none by the rule",
  );
  await styled(BOOTSTRAP, "<input type=checkbox class=btn-check id=c><label class=btn for=c>Bold</label>")
    .check("Bold")
    .assertHas(":checked");
});

test("computed display decides where words break, and what joins a name", async () => {
  const css = "b { display: block } div { display: inline } .off { display: none } i { position: absolute }";
  await styled(css, "<p>a<b>b</b></p><div>c</div><div>d</div><i>e</i><a href=#x>Save<span class=off> all</span></a>")
    .assertText("a b cd e Save")
    .clickLink("Save", { exact: true });
});

test("sheets keep to their own tree, but for :host, ::slotted and ::part", async () => {
  const inner = ".in { display: none } :host(.on) .host { display: none } ::slotted(.slotted) { display: none }";
  const shadow = `<style>${inner}</style><p class=in>1</p><p class=out>2</p><p class=host>3</p><p part=x>4</p><slot></slot>`;
  const host = (inside: string, rest = "") =>
    `<div class=on><template shadowrootmode=open>${inside}</template>${rest}</div>`;
  await styled(
    ".out, div .out, div::part(x) { display: none }",
    host(shadow, "<p class=slotted>5</p><p class=in>6</p>") + host("<style>:host { display: none }</style>7"),
  ).assertText("2 6", { exact: true });
});

test("@property gives a variable its initial value, and keeps it from being inherited", async () => {
  const css =
    '@property --d { syntax: "*"; inherits: false; initial-value: none } div { --d: block } p { display: var(--d) }';
  await styled(css, "<div><p>Secret</p></div>").refuteText("Secret");
});

test("in quirks mode, classes match in any case", async () => {
  const routes = (doctype: string) => ({ "/": `${doctype}<style>.X { display: none }</style><p class=x>Secret` });
  await open("", routes("")).page.refuteText("Secret");
  await open("", routes("<!doctype html>")).page.assertText("Secret");
});
