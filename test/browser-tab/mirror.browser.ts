import { all, text } from "passerby/html";
import { expect, test } from "vitest";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, open } from "./open.ts";

test("follows every kind of change, and stays the same as the browser's own markup", async () => {
  const session = await open(
    '<div id=a class=x><p id=b>One<!--c--></p></div><svg viewBox="0 0 1 1"><g/></svg><template><i>t</i></template>',
  );
  for (const script of [
    "b.firstChild.data = 'Two'; a.removeAttribute('class'); a.title = 'T'",
    "{ const [outer, inner] = [a, b]; outer.replaceWith(inner); inner.append(outer) }",
    "{ const moved = a; moved.remove(); moved.innerHTML = '<b>New</b>'; document.body.append(moved) }",
    "window.kept = a; a.remove()",
    "kept.firstChild.textContent = 'Back'; document.body.prepend(kept)",
    "document.body.innerHTML = '<form id=f><input name=firstChild><input name=attributes><input name=id></form>'",
    "f.append('More')",
  ]) {
    await session.evaluate(script).evaluate("document.documentElement.outerHTML", (markup) => {
      expect(session.html).toBe(`<!DOCTYPE html>${markup}`);
    });
  }
});

test("has the state that scripts give to fields, and the focus", async () => {
  const session = await open(
    "<input id=t value=a><input id=c type=checkbox><select id=s><option>A<option>B</select><x-y></x-y>",
  );
  await session
    .evaluate("t.value = 'b'; c.checked = c.indeterminate = true; s.value = 'B'; s.focus(); t.setCustomValidity('No')")
    .assertHas("#t:invalid", { value: "b", ...AT_ONCE })
    .assertHas("#c:indeterminate", { checked: true, ...AT_ONCE })
    .assertHas("#s:focus", { selected: "B", ...AT_ONCE })
    .refuteHas("x-y:defined", AT_ONCE)
    .evaluate("t.value = 'a'; customElements.define('x-y', class extends HTMLElement {})")
    .assertHas("#t", { value: "a", ...AT_ONCE })
    .assertHas("x-y:defined", AT_ONCE);
});

test("sees into open shadow trees, also those that come later", async () => {
  const session = await open("<div id=host><span>Light</span></div>");
  await session
    .evaluate(`host.attachShadow({ mode: "open" }).innerHTML =
      '<label>Name <input></label><button onclick="this.after(this.previousSibling.control.value)">Go</button><slot></slot>'`)
    .fillIn("Name", "Sam")
    .clickButton("Go")
    .assertText("GoSamLight", AT_ONCE);
  expect(text(all(session, "#host button")[0])).toBe("Go");
});

test("goes by computed styles, and names the element that a sheet hides", async () => {
  const session =
    await open(`<style>.off { display: none } .ghost { visibility: hidden } [hidden].on, .line { display: block }</style>
    <div class=off><button>Save</button></div><p class=ghost><b>Ghost</b></p><p hidden class=on>Shown</p><i class=line>A</i><i>B</i>`);
  await session.refuteText("Ghost").assertText("Shown A B");
  await fails(session.clickButton("Save", AT_ONCE), "ElementError", "around it has display: none by a style sheet");
  await session.evaluate("document.styleSheets[0].cssRules[1].style.visibility = ''").assertText("Ghost", AT_ONCE);
});

test("a page that is nested too deeply is refused, and the session goes on", async () => {
  const session = await open("<p>Fine</p>", { "/deep": "<div>".repeat(40) }, { limits: { depth: 20 } });
  await fails(session.visit("/deep"), "NavigationError", "(limits.depth)");
  await session.visit("/").assertText("Fine");
});

test("an assertion wakes when a script changes the page, or only a value", async () => {
  await open(
    "<p id=p></p><input id=i><script>setTimeout(() => { p.append('Late'); setTimeout(() => (i.value = 'v'), 100) }, 400)</script>",
  )
    .assertText("Late")
    .assertHas("input", { value: "v" });
});
