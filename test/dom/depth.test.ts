import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, expectUsable, failureOf, HTML, navigationFailure, TARGETS } from "../helpers/faults.ts";
import { savedPage } from "../helpers/saved.ts";

const serving = (markup: string, headers = HTML) =>
  appWith((request, response) =>
    response.writeHead(200, headers).end(request.method === "POST" ? "<h1>Saved</h1>" : markup),
  ).server;

const tooDeep = (limit: number) =>
  `GET ORIGIN/deep failed: its elements are nested more than ${limit} levels deep (limits.depth).`;

describe.each(TARGETS)("%s", (_, mount) => {
  test.each([
    [2000, {}],
    [50, { depth: 50 }],
    [2500, { depth: 2500 }],
  ])("%i levels are read, and one more is refused", async (most, limits) => {
    // <html> and <body> are two of them.
    const nested = (levels: number) => serving(`${"<div>".repeat(levels - 2)}Bottom`);
    await visit(await mount(nested(most)), "/deep", { limits }).assertText("Bottom");
    const session = createSession(await mount(nested(most + 1)), { limits });
    expect(await navigationFailure(session.visit("/deep"))).toBe(tooDeep(most));
    await expectUsable(session);
  });
});

test.each([
  ["blocks", "<div>", 200_000],
  ["formatting elements", "<b>", 200_000],
  ["tables", "<table><tr><td>", 50_000],
  ["lists", "<ul><li>", 100_000],
  ["templates", "<template>", 200_000],
  ["SVG", "<svg><g>", 100_000],
  ["HTML in SVG", "<svg><foreignObject>", 100_000],
  ["MathML", "<math><mrow>", 100_000],
  ["links around blocks", "<a><div>", 100_000],
  ["formatting that is closed too early", "<b><i><div></b>", 100_000],
  ["forms that are closed too early", "<form><div></form>", 1990],
])("nesting through %s is refused", async (_, unit, times) => {
  expect(await navigationFailure(visit(serving(unit.repeat(times)), "/deep"))).toBe(tooDeep(2000));
});

test("nesting in XML is refused", async () => {
  const server = serving("<a>".repeat(200_000) + "</a>".repeat(200_000), { "content-type": "application/xml" });
  expect(await navigationFailure(visit(server, "/deep"))).toBe(tooDeep(2000));
});

test("elements that follow one another are not counted as nested", async () => {
  const markup = "<p>a<li>b<br><table><td>c</table><b><i>d</b></i><svg><g/></svg>".repeat(2100);
  await visit(serving(markup), "/wide").assertHas("table", { count: 2100 });
});

const CORE = `<form method="post"><label>Name <input name="name" required></label><button>Save</button></form>
  <p hidden>Folded</p><p>Bottom</p>`;

test.each([
  ["blocks", "<div>", 1],
  ["formatting elements", "<b>", 1],
  ["tables", "<table><tr><td>", 4],
  ["fieldsets", "<fieldset disabled><legend>", 2],
  ["details", "<details open>", 1],
  ["HTML in SVG", "<svg><foreignObject>", 2],
])("just below the limit, nesting through %s overflows no stack", async (_, unit, levels) => {
  const session = await visit(serving(unit.repeat(Math.floor(1995 / levels)) + CORE), "/deep");
  await session
    .assertText("Bottom")
    .refuteText("Folded")
    .assertHas("body p", "Bottom", { visible: true })
    .assertHas("body:has(input:invalid)")
    .refuteHas("nav * * p");
  expect((await failureOf(session.assertText("Folded"))).message).toMatch(/hidden attribute/);
  expect((await failureOf(session.fillIn("Nane", "Sam"))).message).toMatch(/Did you mean "Name"/);
  expect((await failureOf(session.clickButton("Save"))).name).toBe("FormValidationError");
  await session.within("form", (form) => form.fillIn("Name", "Sam"));
  expect(session.html).toContain("<p>Bottom</p>");
  expect(await savedPage(session)).toContain('value="Sam"');
  await session.clickButton("Save").assertHas("h1", "Saved");
});

test("a refresh of a million digits is ignored like any malformed one", async () => {
  const markup = `<meta http-equiv="refresh" content="${"0".repeat(1_000_000)}x"><h1>Here</h1>`;
  await visit(serving(markup), "/page").assertHas("h1", "Here");
});
