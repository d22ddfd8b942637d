import { visit } from "passerby";
import { test } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const MARKUP = `<nav id="1"><ul class="md:flex"><li data-n="#1 .2"><a href="/">A</a><li><p><a>B</a></p></ul></nav>
  <p><a>C</a></p><svg><linearGradient viewBox="0"/></svg>`;

// A deep page takes another way through the selector engine.
test.each([
  ["an ordinary", MARKUP],
  ["a deep", "<div>".repeat(100) + MARKUP],
])("selectors match on %s page", async (_, html) => {
  const session = await visit(pageApp(html), "/");
  const counts = {
    "nav li a": 2,
    "nav li > a": 1,
    "nav ul li + li p a, body p a": 2,
    "nav nav li a": 0,
    "nav :not(li > a):is(a, p)": 2,
    "nav li:has(> p a)": 1,
    "#\\31  .md\\:flex li": 2,
    '[data-n="#1 .2"]': 1,
    "li:contains(A), li:contains(a=b?)": 1,
    "a[href='/'], a[href=']']": 1,
    "li:nth-child(2n + 1)": 1,
    "linearGradient[viewBox]": 1,
  };
  for (const [selector, count] of Object.entries(counts)) await session.assertHas(selector, { count });
  await session.within("ul", (list) =>
    list.assertHas(":scope li p a", { count: 1 }).assertHas("nav li a", { count: 2 }),
  );
});

test("descendant combinators do not multiply the work on a deep page", async () => {
  // With backtracking, this would take some 10^14 tests.
  await visit(pageApp(`${"<div>".repeat(500)}<p>`), "/").refuteHas("nav div div div div div div p");
});
