import type { HasOptions, Selector } from "passerby";
import { css } from "passerby/query";

export const PAGE = `<svg><title>Icon</title></svg>
  <ul><li>Sam  Gamgee</li><li>Frodo<br>Baggins</li><li hidden>Gollum</li></ul>
  <div id="card"><p>Ring</p><p>bearer <i hidden>secret</i></p><script>code</script></div><span id="empty"></span>
  <template><b>Template</b></template>
  <form><label>Your age <input id="age" name="age" value="33"></label>
  <select id="race" name="race"><option value="e">Elf</option><option value="h" selected>Half Elf</option></select>
  <input type="checkbox" id="ok" name="ok" checked><fieldset disabled><input id="off"></fieldset></form>`;

/** Whether `assertHas` holds on the page. `refuteHas` must say the opposite. */
export const CASES: [holds: boolean, selector: Selector, options: HasOptions][] = [
  [true, "li", {}],
  [false, "table", {}],
  [false, "b", {}],
  [true, "li", { text: "Gam" }],
  [true, "li", { text: "Sam Gamgee", exact: true }],
  [false, "li", { text: "Sam", exact: true }],
  [false, "li", { text: "sam" }],
  [true, "li", { text: /^sam/gi }],
  [true, "li", { text: "Frodo Baggins" }],
  [false, "li", { text: "FrodoBaggins" }],
  [false, "li", { text: "Gamgee Frodo" }],
  [true, "#card", { text: "Ring bearer" }],
  [false, "#card", { text: "code" }],
  [true, "#empty", { text: "", exact: true }],
  [false, "li", { text: "", exact: true }],
  [true, "li", { text: "Gollum" }],
  [false, "li", { text: "Gollum", visible: true }],
  [true, "li", { text: "Gollum", visible: false }],
  [true, "#card", { text: "secret" }],
  [false, "#card", { text: "secret", visible: true }],
  [true, "li", { count: 3 }],
  [false, "li", { count: 2 }],
  [true, "li", { count: 2, visible: true }],
  [true, "li", { count: 1, text: "Sam" }],
  [true, "table", { count: 0 }],
  [false, "li", { count: 0 }],
  [false, "table", { count: "any" }],
  [true, "li", { minimum: 3 }],
  [false, "li", { minimum: 4 }],
  [true, "li", { maximum: 3 }],
  [false, "li", { maximum: 2 }],
  [true, "li", { at: 2, text: "Frodo" }],
  [false, "li", { at: 1, text: "Frodo" }],
  [false, "li", { at: 4 }],
  [true, "input", { value: 33 }],
  [false, "input", { value: "3" }],
  [true, "input", { label: "age", value: "33" }],
  [false, "input", { label: "age", value: "33", exact: true }],
  [false, "input", { label: "Your age", value: "on" }],
  [true, "#race", { value: "h" }],
  [true, "#race", { selected: "Half Elf" }],
  [false, "#race", { selected: "Elf" }],
  [true, "#ok", { checked: true }],
  [false, "#ok", { checked: false }],
  [true, "#off:disabled", {}],
  [false, "#off:enabled", {}],
  [true, "title", { text: "Spec", exact: true }],
  [false, "title", { text: "Icon" }],
  [true, css("li").count(2), {}],
  [false, css("li").text("Gollum"), {}],
  [true, css("li").count(2), { count: 3, visible: "any" }],
];
