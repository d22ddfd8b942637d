import {
  attribute,
  button,
  checkbox,
  css,
  data,
  fileField,
  fillableField,
  link,
  option,
  radioButton,
  select,
  text,
  textField,
  value,
  xpath,
} from "passerby/query";
import { describe, expect, test } from "vitest";
import { complaint, ids, open } from "./support.ts";

describe("css", () => {
  test("takes a selector or shorthand", () => {
    const html = `<nav><p id="a" test-role="x"></p></nav><p id="b" test-role="x"></p>`;
    expect(ids(html, css("p"))).toEqual(["a", "b"]);
    expect(ids(html, css(["nav", { testRole: "x" }]))).toEqual(["a"]);
  });

  test.for(["", "a >", "[", "p:nope", {}, [], { a: false }, { a: undefined }, { p: { a: {} } }, 7])(
    "refuses %j at once",
    (selector) => {
      expect(() => css(selector)).toThrow(TypeError);
    },
  );
});

describe("xpath", () => {
  const html = `<ul id="u"><li id="a" n="9">one</li><li id="b" n="10">two</li><li id="c" n="x"><!--c-->three</li></ul>
    <svg id="s" viewBox="0 0 1 1"><linearGradient id="g"/></svg><button id="v" x-on:click="go"></button>`;

  test.each([
    ["//li", ["a", "b", "c"]],
    ["//LI[last()]", ["c"]],
    ["//li[@id='c'] | //li[1]", ["a", "c"]],
    ["//li[3]/preceding-sibling::*[1]", ["b"]],
    ["//li[comment()]", ["c"]],
    ["id('b')/..", ["u"]],
    ["//svg[@viewBox]/linearGradient", ["g"]],
    ["//svg:svg", ["s"]],
    ["//*[@*[name() = 'x-on:click']]", ["v"]],
    ["//li[lang('en')]", []],
    // Each of these is an error, or has another result, in later versions of XPath.
    ["//ul[contains(li, 'one')]", ["u"]],
    ["//ul[contains(li, 'two')]", []],
    ["//li[@n > 9]", ["b"]],
    ["//li[@n > ../li[1]/@n]", ["b"]],
    ["//li[string(@n) = 10]", ["b"]],
    ["//li[@n + 1 = '10']", ["a"]],
    ["//li[starts-with(position(), '2')]", ["b"]],
    ["//ul[1 div 0 > 5]", ["u"]],
  ])("evaluates %s as XPath 1.0", (expression, expected) => {
    expect(ids(html, xpath(expression))).toEqual(expected);
  });

  test("starts from the scope and keeps what is below it", async () => {
    await open(`<ul id="a"><li>1</li></ul><ul id="b"><li>2</li><li>3</li></ul>`).within("#b", (list) =>
      list
        .assertHas(xpath("li").count(2))
        .assertHas(xpath("//li").count(2))
        .assertHas(xpath("li[1]").text("2"))
        .refuteHas(xpath(". | .. | ../ul[1]/li")),
    );
  });

  test("sees a change to the page", async () => {
    const opened = xpath("//details[@open]");
    await open("<details><summary>More</summary></details>").refuteHas(opened).click("summary").assertHas(opened);
  });

  test.each([
    ["", /it is empty/],
    ["//li[", /not a valid XPath 1.0 expression/],
    ["//none[contians(., 'a')]", /no function contians\(\). Did you mean "contains"\?/],
    ["//none[@a = $a]", /no variables/],
    ["//none[contains(.)]", /contains\(\) takes 2 arguments, not 1/],
    ["//none[not(a, concat('(', ','))]", /not\(\) takes 1 argument, not 2/],
    ["//none/childs::a", /no axis childs::. Did you mean "child"\?/],
    ["count(//li)", /must select nodes/],
  ])("refuses %j even where no node would reach the fault", (expression, message) => {
    expect(() => xpath(expression)).toThrow(TypeError);
    expect(() => xpath(expression)).toThrow(message);
  });

  test.each(["//li/@id", "//li/text()", "/", "//nope:li"])("does not let %s pass a refutation", async (expression) => {
    await expect(open(html).refuteHas(xpath(expression))).rejects.toThrow(TypeError);
  });
});

describe("text", () => {
  test("finds the innermost elements, reading all their text", () => {
    const html = `<div id="d"><p id="p">Hi <b id="b">Sam</b> Gamgee</p><p id="q">Sam&nbsp;\n Gamgee</p></div>`;
    expect(ids(html, text("Sam"))).toEqual(["b", "q"]);
    expect(ids(html, text("Sam Gamgee"))).toEqual(["p", "q"]);
    expect(ids(html, text("Sam", { exact: true }))).toEqual(["b"]);
    expect(ids(html, text(/^hi/gi))).toEqual(["p"]);
    expect(ids(html, text("sam"))).toEqual([]);
  });

  test("keeps hidden text and code from making a visible element match", () => {
    const html = `<p id="p">Saved <i id="i" hidden>Saved it</i><script>Saved</script></p><p id="q">Sa<i hidden>ved</i></p>`;
    expect(ids(html, text("Saved"))).toEqual(["p"]);
    expect(ids(html, text("Saved").visible("any"))).toEqual(["p", "i"]);
    expect(ids(html, text("Saved it"))).toEqual([]);
  });
});

test("link finds by id, text, title, image alt and accessible name", () => {
  const html = `<a id="Go" href>x</a><a id="t" href>Go on</a><a id="ti" href title="Go up">x</a>
    <a id="im" href aria-label="y"><img alt="Go home"></a><a id="ar" href aria-label="Go back">x</a>
    <a id="Gone" href>x</a><a id="no-href">Go</a><button id="b">Go</button>`;
  expect(ids(html, link("Go"))).toEqual(["Go", "t", "ti", "im", "ar"]);
  expect(ids(html, link("Go").exact())).toEqual(["Go"]);
});

test("button finds by id, name, value, alt, title, text and accessible name", () => {
  const html = `<button id="Go">x</button><button id="n" name="Go">x</button><button id="v" value="Go">x</button>
    <input id="a" type="image" alt="Go"><button id="ti" title="Go">x</button><button id="t">Go on</button>
    <input id="s" type="submit" value="Go on"><input id="r" type="reset" value="Go"><input id="b" type="button" value="Go">
    <button id="ar" aria-label="Go back">x</button>
    <button id="part" name="Going" value="Going" title="Going">x</button><input id="field" value="Go"><a id="l" href role="button">Go</a>`;
  expect(ids(html, button("Go"))).toEqual(["Go", "n", "v", "a", "ti", "t", "s", "r", "b", "ar"]);
});

describe("fields", () => {
  const kinds = [
    [textField, "input"],
    [fillableField, "textarea"],
    [textField, "input type=date"],
    [checkbox, "input type=checkbox"],
    [radioButton, "input type=radio"],
    [select, "select"],
    [fileField, "input type=file"],
  ];

  test.each(kinds)("%o finds <%s> by id, name or label, and no other kind", (finder, tag) => {
    const control = (attributes) => `<${tag} ${attributes}></${tag.split(" ")[0]}>`;
    const html = `${control("id=Key")}${control("id=n name=Key")}<label for=f>A Key</label>${control("id=f")}
      <label>Keys ${control("id=w")}</label>${control("id=a aria-label=Key")}${control("id=Keyed name=Keyed")}
      <input type=submit name=Key><input type=hidden name=Key>`;
    expect(ids(html, finder("Key").visible("any"))).toEqual(["Key", "n", "f", "w", "a"]);
    for (const [other] of kinds.filter(([each]) => each !== finder)) expect(ids(html, other("Key"))).toEqual([]);
  });

  test("textField also goes by its whole placeholder", () => {
    expect(ids(`<input id=a placeholder=Search><input id=b placeholder="Search all">`, textField("Search"))).toEqual([
      "a",
    ]);
  });
});

test("option wants the whole text, and is visible when its select is", () => {
  const html = `<select><option id=a>Elf<option id=b>Half-Elf<option id=e></select><select hidden><option id=c>Elf</select>`;
  expect(ids(html, option("Elf"))).toEqual(["a"]);
  expect(ids(html, option("Elf").visible(false))).toEqual(["c"]);
  expect(ids(html, option(""))).toEqual(["e"]);
});

test("attribute, data and value compare whole attributes", () => {
  const html = `<p id=a lang=en data-user-id=7></p><p id=b lang=en-GB></p><input id=c value="a  b"><svg id=s viewBox=1></svg>`;
  expect(ids(html, attribute("lang", "en"))).toEqual(["a"]);
  expect(ids(html, attribute("LANG", /^en/))).toEqual(["a", "b"]);
  expect(ids(html, attribute("viewBox", 1))).toEqual(["s"]);
  expect(ids(html, data("user-id", 7))).toEqual(["a"]);
  expect(ids(html, value("a  b"))).toEqual(["c"]);
  expect(ids(html, value("a b"))).toEqual([]);
});

test("value reads the markup, not what was typed", async () => {
  await open(`<input aria-label=Name value=old>`).fillIn("Name", "new").assertHas(value("old")).refuteHas(value("new"));
});

test.each([
  [() => link(undefined), "The text of link() must be a string, a number or a RegExp, not undefined."],
  [() => text(" "), "text() needs a text to look for, not a blank string."],
  [() => attribute("a b", "c"), '"a b" cannot be the name of an attribute.'],
  [() => css("p", { cont: 1 }), 'css() has no option "cont". Did you mean "count"?'],
  [() => button("Save", "form"), "The options of button() must be an object, not a string."],
])("wrong call %# is a TypeError", (call, message) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});

test.each([
  ["<label>Name</label><input>", textField("Name"), 'has no "for" attribute'],
  ["<label for=nmae>Name</label><input id=name>", textField("Name"), 'has for="nmae", but no field has that id'],
  ["<input type=sumbit value=Save>", button("Save"), '"sumbit" is no type of button'],
])("a miss in %s is diagnosed", async (html, query, hint) => {
  expect(await complaint(open(html).click(query))).toContain(hint);
  expect(await complaint(open(html).assertHas(query))).toContain(hint);
});
