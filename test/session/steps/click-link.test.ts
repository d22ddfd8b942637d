import { css } from "passerby/query";
import { expect, test } from "vitest";
import { IN_BROWSER } from "../../helpers/in-browser.ts";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";

const PAGES = { "/a": "<h1>A</h1>", "/b": "<h1>B</h1>" };

onEachDriver(({ open, has }) => {
  test.each([
    ["a part of its text", '<a href="/a">All users here</a>', "users"],
    ["a pattern", '<a href="/a">Page 12</a>', /^Page \d+$/],
    ["a number", '<a href="/a">12</a>', 12],
    ["text over several lines and elements", '<a href="/a">All\n <b>the</b>&nbsp;users</a>', "All the users"],
    ["aria-label", '<a href="/a" aria-label="Close">×</a>', "Close"],
    ["the alt of its image", '<a href="/a"><img alt="Home"></a>', "Home"],
    ["the title of its icon", '<a href="/a"><svg><title>Edit</title></svg></a>', "Edit"],
    ["a query", '<a href="/b">Go</a><a href="/a" class="next">Go</a>', css(".next")],
    ["the lone exact match", '<a href="/b">Edit all</a><a href="/a">Edit</a>', "Edit"],
    ["the twin that is not hidden", '<a href="/b" hidden>Edit</a><a href="/a">Edit</a>', "Edit"],
  ])("finds a link by %s", async (_, html, text) => {
    const { session } = await open(html, PAGES);
    await session.clickLink(text).assertPath("/a").assertHas("h1", "A");
  });

  test.each([
    ["missing", '<a href="/a">Other</a>', 'No link is called "Edit"'],
    ["in another case", '<a href="/a">EDIT</a>', 'Did you mean "EDIT"?'],
    ["named only by hidden text", '<a href="/a">View<span hidden>Edit</span></a>', 'No link is called "Edit"'],
    ["there twice", '<a href="/a">Edit</a><a href="/b">Edit</a>', "ambiguous"],
    ["hidden", '<p style="display: none"><a href="/a">Edit</a></p>', "is hidden"],
    ["inert", '<p inert><a href="/a">Edit</a></p>', "is inert"],
    ["without href", "<a>Edit</a>", "no href"],
    ["a button", "<button>Edit</button>", "use clickButton()"],
    ...(IN_BROWSER ? [] : [["a script", '<a href="javascript:void(0)">Edit</a>', "has no effect"]]),
  ])("refuses a link that is %s", async (_, html, words) => {
    const { session } = await open(html, PAGES);
    await fails(session.clickLink("Edit"), "ElementError", words);
    await session.assertPath("/");
  });

  test("narrows by selector and exact", async () => {
    const { session } = await open('<a href="/a">Edit all</a><a href="/b" class="b">Edit all</a>', PAGES);
    await fails(session.clickLink("Edit", { exact: true }), "ElementError", "No link");
    await session.clickLink("Edit", { selector: ".b" }).assertPath("/b");
  });

  test('clicks a hidden link with visible: "any"', async () => {
    const { session } = await open('<a href="/a" hidden>Edit</a>', PAGES);
    await session.clickLink("Edit", { visible: "any" }).assertPath("/a");
  });

  test("submits a data-method link, unless its confirmation is declined", async () => {
    const { session } = await open(
      '<a href="/echo" data-method="delete" data-to="/echo" data-csrf="t" data-confirm="Sure?">Delete</a>',
      { "/echo": (request, response) => request.pipe(response.setHeader("content-type", "text/plain")) },
    );
    await session.clickLink("Delete", { confirm: false }).assertPath("/");
    await session.clickLink("Delete").assertText("_csrf_token=t&_method=delete");
  });

  test("stops at a link to another origin", async () => {
    const { session } = await open('<a href="https://other.test/pay?id=1">Pay</a>');
    expect((await session.clickLink("Pay")).url).toBe("https://other.test/pay?id=1");
    await fails(session.assertText("Pay"), "NavigationError", "allowedOrigins");
  });

  if (has("server pushes"))
    test("waits for the link", async () => {
      const { session, push } = await open("", PAGES);
      push('<a href="/a">Edit</a>');
      await session.clickLink("Edit", PATIENT).assertPath("/a");
    });
});
