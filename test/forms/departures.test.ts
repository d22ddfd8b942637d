// Where Chromium departs from the standard and passerby does not, no recording can hold the answer.
import { createSession } from "passerby";
import { expect, test } from "vitest";
import { play } from "../../fixtures/conformance/http/harness.mjs";

const form = (fields, attributes = "method=post") => `<form ${attributes}>${fields}<button>Save</button></form>`;
const SAVE = ["clickButton", "Save"];

const outcome = (html, step = SAVE) => play(createSession, { pages: { "/start": html }, steps: [step] }, 25_000);

test.each([
  ["a field in a datalist is not sent", form("<datalist><input name=a></datalist><input name=b>"), "b="],
  ["an unknown accept-charset means UTF-8", form("<input name=a value=é>", "method=post accept-charset=x"), "a=%C3%A9"],
  ["dirname is in lower case", form("<input name=a dirname=d dir=RTL>"), "a=&d=rtl"],
  ["an empty dirname adds nothing", form("<input name=a dirname>"), "a="],
  ["_charset_ may have a dirname", form("<input type=hidden name=_charset_ dirname=d>"), "_charset_=UTF-8&d=ltr"],
  [
    "a submit input's dirname follows it",
    "<form method=post><input type=submit name=a value=Save dirname=d>",
    "a=Save&d=ltr",
  ],
  ["a range is spelt without an exponent", form("<input type=range name=a value=1e1>"), "a=10"],
  ["a number needs digits after its point", form("<input type=number name=a value=1.e1>"), "a="],
  [
    "formmethod=post keeps text/plain",
    "<form enctype=text/plain><input name=a value=é><button formmethod=post>Save",
    "a=é\r\n",
  ],
])("%s", async (_, html, body) => {
  expect((await outcome(html)).requests).toMatchObject([{ body }]);
});

test.each([
  ["a required radio button without a name", "<input type=radio required>"],
  ["a placeholder option after an hr", "<select required><hr><option value=''>Pick<option>1</select>"],
  ["a URL with a space in its host", "<input type=url value='http://a b/'>"],
])("%s blocks", async (_, field) => {
  expect(await outcome(form(field))).toMatchObject({ error: "FormValidationError", requests: [] });
});

test.each([
  ["a date field beside a text field", "<form><input id=x><input type=date>"],
  ["a disabled default button, from a checkbox", "<form><input id=x type=checkbox><button disabled></button><button>"],
])("Enter is blocked by %s", async (_, html) => {
  expect((await outcome(html, ["press", "Enter", { selector: "#x" }])).requests).toEqual([]);
});

test("rel=noreferrer holds on a form", async () => {
  const [request] = (await outcome(form("", "method=post rel=noreferrer"))).requests;
  expect([request.origin, request.referer]).toEqual(["null", undefined]);
});
