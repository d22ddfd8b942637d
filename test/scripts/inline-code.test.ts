import { expect, test } from "vitest";
import { sessionOn } from "../drivers/common/routes.ts";
import { fails } from "../session/steps/drivers.ts";

const click = (code: string) =>
  sessionOn({ "/": `<input id=f value=old><b hx-on:click="${code}">Go</b>` }, { htmx: { version: 2 } })
    .session.visit("/")
    .click("b");

const F = "document.getElementById('f')";

test.for([
  [`${F}.value = 'it\\'s' /* a comment */`, "it's"],
  [`if (event.shiftKey) ${F}.value = 'a'; else ${F}.value = 'b'`, "b"],
  [`${F}['value'] = event.type == 'click' ? \`yes\` : 'no'`, "yes"],
  [`${F}.value = this.closest('form')?.querySelector('p').id ?? 'none'`, "none"],
  [`if (!event.altKey) return; ${F}.value = 'late'`, "old"],
  [`event.altKey && track(); ${F}.value = 1 + 2 // three`, "3"],
])("%s is understood", async ([code, value]) => {
  await click(code).assertHas("#f", { value });
});

test.for([
  "track()",
  "this.constructor",
  "this['__proto__']",
  "event.preventDefault.constructor('process.exit()')()",
  "for (;;) {}",
  "this.id = 'x'",
  "if (",
  `${"(".repeat(50_000)}1${")".repeat(50_000)}`,
])("code that is not needs a browser: %#", (code) => fails(click(code), "ElementError", "needs JavaScript"));

test("the deepest code that is read does not overflow the stack", async () => {
  await expect(click(`${"!".repeat(1990)}1`)).resolves.toBeDefined();
});
