// Generates cases in the format of fixtures/conformance/http, so that a failing one can be recorded as it is.
import fc from "fast-check";
import * as any from "./values.ts";
import { onceIn, oneOf, weighted } from "./values.ts";

const reference = (character) => `&#${character.codePointAt(0)};`;
const escaped = (text) => text.replace(/[&<"\r{]/g, reference);

const tag = (name, attributes) =>
  `<${name}${Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? "" : value === "" ? ` ${key}` : ` ${key}="${escaped(value)}"`))
    .join("")}>`;

const direction = oneOf("rtl", "ltr", "auto", "x");
const dirname = any.name.filter(Boolean);
const COMMON = {
  name: weighted([12, any.name], [1, fc.constant(undefined)]),
  disabled: onceIn(16),
  form: onceIn(16, oneOf("main", "main", "other", "none", "")),
  required: onceIn(16),
  readonly: onceIn(14),
  hidden: onceIn(40),
  dirname: onceIn(8, dirname),
  dir: onceIn(8, direction),
};
const LENGTHS = { maxlength: onceIn(6, any.length), minlength: onceIn(12, any.length) };

/** Until the page is laid out, a control is plain data, which shrinks well. */
const control = (element, attributes, edit, content = fc.constant("")) =>
  fc.record({ element: fc.constant(element), attributes: fc.record(attributes), edit: onceIn(2, edit), content });

const input = (type, attributes, edit) => control("input", { type, ...COMMON, ...attributes }, edit);
const fillIn = (value) => fc.tuple(fc.constant("fillIn"), value);
const NO_EDIT = fc.constant(undefined);

const textInput = input(
  oneOf(undefined, "text", "search", "tel", "password", "TEXT", "unknown"),
  { value: onceIn(2, any.text), pattern: onceIn(12, any.pattern), ...LENGTHS },
  fillIn(any.typedText),
);

const typedInput = fc.oneof(
  ...Object.entries(any.TYPED_VALUES).map(([type, [good, odd]]) => {
    const value = weighted([3, oneOf(...good)], [1, oneOf(...odd)]);
    const rarity = type === "range" ? 2 : 6;
    const limits = /email|url/.test(type)
      ? { multiple: onceIn(3), pattern: onceIn(10, any.pattern), ...LENGTHS }
      : { min: onceIn(rarity, value), max: onceIn(rarity, value), step: onceIn(rarity, any.step) };
    return input(fc.constant(type), { value: onceIn(2, value), ...limits }, fillIn(oneOf(...good)));
  }),
);

const checkable = { value: onceIn(2, any.text), checked: onceIn(2) };
const checkbox = input(oneOf("checkbox", "CheckBox"), checkable, fc.tuple(oneOf("check", "uncheck")));
const radio = input(oneOf("radio"), { ...checkable, name: oneOf("r", "r", "r", "R", "a", "") }, oneOf(["choose"]));
const hidden = input(oneOf("hidden"), { value: onceIn(2, any.text) }, NO_EDIT);
const fileInput = input(
  oneOf("file"),
  { multiple: onceIn(2), value: onceIn(8, any.text) },
  fc.tuple(fc.constant("upload"), fc.array(any.file, { minLength: 1, maxLength: 2 })),
);
const textarea = control(
  "textarea",
  { ...COMMON, ...LENGTHS, wrap: onceIn(8, oneOf("soft", "off")) },
  fillIn(any.typedLines),
  any.text.map(escaped),
);

const option = fc
  .tuple(
    fc.record({ value: onceIn(2, any.text), selected: onceIn(4), disabled: onceIn(8) }),
    any.text,
    onceIn(
      6,
      oneOf("<b>x</b>", "<div>x</div>y", "<br>x", "<script> </script>", "<span hidden>x</span>", "<img alt=x>"),
    ),
    oneOf("</option>", ""),
  )
  .map(([attributes, text, rich = "", end]) => (index) => {
    return `${tag("option", { ...attributes, label: `O${index}` })}${escaped(text)}${rich}${end}`;
  });
const selectPart = weighted(
  [8, option],
  [2, oneOf("<optgroup>", "<optgroup disabled>", "</optgroup>", "<hr>").map((markup) => () => markup)],
  [
    1,
    oneOf("</option><div><option>in</option></div>", "</option><datalist><option selected>no</datalist>").map(
      (markup) => () => markup,
    ),
  ],
);
const select = control(
  "select",
  { ...COMMON, multiple: onceIn(3), size: onceIn(6, oneOf("0", "1", "2", "x")) },
  fc.tuple(oneOf("select", "select", "unselect"), oneOf("O0", "O1", "O2")),
  fc.array(selectPart, { maxLength: 5 }).map((parts) => parts.map((part, index) => part(index)).join("")),
);

const method = weighted([12, oneOf("post", "POST")], [5, oneOf("get", undefined, "put", "")]);
const enctype = oneOf(undefined, "multipart/form-data", "multipart/form-data", "text/plain", "TEXT/Plain", "x");
const SUBMITTER = {
  name: onceIn(2, any.name),
  value: onceIn(2, any.text),
  disabled: onceIn(40),
  formaction: onceIn(10, any.address),
  formmethod: onceIn(10, weighted([6, method], [1, oneOf("dialog")])),
  formenctype: onceIn(10, enctype),
  formnovalidate: onceIn(10),
};
const buttonOf = (attributes) =>
  fc.oneof(
    control(
      "button",
      {
        type: weighted([20, oneOf(undefined, "submit", "SUBMIT", "x")], [1, oneOf("reset", "button")]),
        command: onceIn(40, oneOf("close", "--x")),
        commandfor: onceIn(40, oneOf("main", "none")),
        ...attributes,
      },
      NO_EDIT,
      oneOf("Go"),
    ),
    control("input", { type: oneOf("submit", "submit", "image"), ...attributes }, NO_EDIT),
  );
const reset = control("input", { type: oneOf("reset"), name: any.name }, oneOf(["click"]));

const markup = weighted(
  [6, oneOf("<fieldset>", "<fieldset disabled>", "<legend>", "</legend>", "</fieldset>", "</fieldset>")],
  [6, oneOf("<div>", "</div>", "<p>", "</p>", "<b>", "</b>", "<i>", "</i>", "<span>", "</span>", "<li>")],
  [4, oneOf("<table>", "<tr>", "<td>", "</td>", "</table>", "<table><tr><td>", "<caption>")],
  [2, oneOf("<form>", "</form>", '</form><form id="other" action="/other">', "<b><div>", "</b></div>")],
  [2, oneOf("<div dir=rtl>", "<div dir=auto>", "<bdi>", "א", "a", "1", "<output name=o>1</output>")],
  [1, oneOf("<template><input name=t></template>", "<noscript><input name=n></noscript>", "<svg><input name=s></svg>")],
);

const piece = weighted(
  [5, textInput],
  [7, typedInput],
  [2, checkbox],
  [4, radio],
  [2, hidden],
  [2, fileInput],
  [2, textarea],
  [3, select],
  [1, weighted([3, buttonOf({ ...SUBMITTER, form: COMMON.form })], [1, reset])],
  [9, markup],
);

const form = fc.record({
  id: fc.constant("main"),
  action: weighted([1, oneOf("/to", undefined)], [1, any.address]),
  method,
  enctype,
  novalidate: onceIn(6),
  "accept-charset": onceIn(6, weighted([4, any.charset], [1, oneOf("utf-8", "UTF-16", "x Shift_JIS", "latin1,utf-8")])),
});

function layOut({ before, form, pieces, button, after, ending, link, charset, reversed, closings }) {
  const steps = [];
  const labels = [];
  function markupOf(piece, label) {
    if (typeof piece === "string") return piece;
    const { element, attributes, content, edit } = piece;
    const [step, ...values] = edit ?? [];
    if (step) steps.push([step, step === "click" ? `[aria-label=${label}]` : label, ...values]);
    // On these, Enter opens a picker or adds a line.
    if (element === "input" && !/^(file|color|hidden|reset)$/.test(attributes.type)) labels.push(label);
    const start = tag(element, { ...attributes, "aria-label": label });
    return element === "input" ? start : `${start}${content}</${element}>`;
  }
  const all = (some, prefix) => some.map((piece, index) => markupOf(piece, prefix + index)).join("");
  let html = `${all(before, "B")}${tag("form", form)}${all(pieces, "F")}`;
  const entered = labels[0];
  if (ending !== "enter alone" || !entered) html += `${"</fieldset>".repeat(closings)}${markupOf(button, "Go")}`;
  html += `</form>${all(after, "A")}`;
  if (reversed) steps.reverse();
  if (ending === "link") {
    html = `${tag("a", { id: "link", href: link.replaceAll("#", "%23") })}Link</a>${html}`;
    steps.push(["click", "#link"]);
  } else if (ending === "click" || !entered) steps.push(["click", "[aria-label=Go]"]);
  else steps.push(["press", "Enter", { selector: `[aria-label=${entered}]` }]);

  html = html.replaceAll("&#123;origin}", "{origin}");
  const page = charset
    ? { headers: { "content-type": `text/html; charset=${charset}` }, html: html.replace(/[^\n -~]/gu, reference) }
    : html;
  return { pages: { "/start": [page, { status: 204 }], "*": { status: 204 } }, start: "/start?q", steps };
}

/** A page with a form, some edits, and a last step that should send something. */
export const cases = fc
  .record({
    before: fc.array(weighted([3, markup], [1, piece]), { maxLength: 2 }),
    form,
    pieces: fc.array(piece, { maxLength: 12, size: "max" }),
    button: buttonOf({ ...SUBMITTER, form: oneOf("main", "main", "main", undefined) }),
    after: fc.array(piece, { maxLength: 2 }),
    ending: weighted([14, oneOf("click")], [4, oneOf("enter")], [1, oneOf("enter alone")], [1, oneOf("link")]),
    link: any.address,
    charset: onceIn(4, any.charset),
    closings: oneOf(3, 3, 3, 0),
    reversed: fc.boolean(),
  })
  .map(layOut);
