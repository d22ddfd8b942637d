import { expect, test } from "vitest";
import { ids, open } from "../query/support.ts";
import { PSEUDO_CASES } from "./pseudo-cases.ts";

test.for(PSEUDO_CASES)("%s and %s", ([html, selector]) => {
  expect(ids(html, selector)).toEqual(html.match(/(?<=id=)\w/g) ?? []);
});

test(":target follows the fragment, also through the history", async () => {
  const session = await open('<a href="#é">One</a><a href="#b">Two</a><p id=é>First</p><a name=b>Second</a>').refuteHas(
    ":target",
  );
  await session.clickLink("One").assertHas(":target", "First").clickLink("Two").assertHas(":target", "Second");
  await session.goBack().assertHas(":target", "First").visit("/other#b").assertHas(":target", "Second");
});

test(":focus-visible holds after a key or in a text field, and not after a click", async () => {
  const session = await open("<button type=button>One</button><button type=button>Two</button><input aria-label=Name>");
  await session.click("button", "One").refuteHas(":focus-visible").press("Tab").assertHas(":focus-visible", "Two");
  await session.click("input").assertHas("input:focus-visible");
});

test(":user-invalid waits until the field is left, or a submission is tried, and a reset ends it", async () => {
  const session = await open(
    "<form><input type=email aria-label=Email><input required aria-label=Name><button>Go</button><input type=reset></form>",
  );
  await session.fillIn("Email", "x").refuteHas(":user-invalid").press("Tab").assertHas(":user-invalid", { count: 1 });
  await expect(session.clickButton("Go")).rejects.toThrow("would not submit");
  await session.assertHas(":user-invalid", { count: 2 }).clickButton("Reset").refuteHas(":user-invalid");
});
