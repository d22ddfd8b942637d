import { role } from "passerby/query";
import { expect, test } from "vitest";
import { complaint, ids, open } from "./support.ts";

// In each, the elements with an id have the role, and the others do not.
test.each([
  [
    "button",
    `<button id=a></button><input id=b type=SUBMIT><div id=c role="nope Button link"></div><button role=tab></button>`,
  ],
  ["button", `<button id=a role=presentation></button><button id=b role=widget></button>`],
  ["link", `<a id=a href=""></a><a></a>`],
  ["heading", `<h1 id=a></h1><h6 id=b></h6><h2 role=none></h2>`],
  ["textbox", `<input id=a><input id=b type=nope><textarea id=c></textarea><input type=password><input list=l>`],
  ["searchbox", `<input id=a type=search>`],
  ["combobox", `<select id=a></select><select id=b size=1></select><input id=c list=l><select size=2></select>`],
  ["listbox", `<select id=a multiple></select><select id=b size=2></select><select></select>`],
  ["checkbox", `<input id=a type=checkbox><input type=checkbox role=switch>`],
  ["img", `<img id=a alt=x><img id=b><img alt=""><i id=c role=image></i>`],
  ["none", `<img id=a alt=""><p id=b role=presentation></p>`],
  ["banner", `<header id=a></header><main><header></header></main><div role=region><header></header></div>`],
  ["contentinfo", `<div><footer id=a></footer></div><article><footer></footer></article>`],
  ["complementary", `<main><aside id=a></aside></main><article><aside></aside><aside id=b title=x></aside></article>`],
  ["region", `<section id=a aria-label=x></section><section></section><section aria-label=" "></section>`],
  ["form", `<form id=a aria-label=x></form><form></form>`],
  ["search", `<search id=a></search>`],
  ["listitem", `<ul><li id=a></ul>`],
  ["columnheader", `<table><tr><td><th id=a>A<tr><th>1<td>x<th id=b scope=col></table>`],
  ["rowheader", `<table><thead><tr><th>A<td>x<tbody><tr><th id=a>1<td>x<tr><th id=b scope=row></table>`],
  ["cell", `<table><tr><td id=a></table><table role=grid><tr><td></table>`],
  ["gridcell", `<table><tr><td></table><table role=grid><tr><td id=a></table>`],
])("the role %s in %s", (name, html) => {
  expect(ids(html, role(name))).toEqual(Array.from(html.matchAll(/id=(\w)/g), ([, id]) => id));
});

test("the name is the accessible name", () => {
  const html = `<button id=a>Save all</button><button id=b aria-label=Save>x</button><button id=c aria-label=x>Save</button>
    <h2 id=h>Save</h2><nav id=n aria-labelledby=h></nav><nav id=m>Save</nav><label>Save <input id=i></label>`;
  expect(ids(html, role("button", "Save"))).toEqual(["a", "b"]);
  expect(ids(html, role("button", "Save", { exact: true }))).toEqual(["b"]);
  expect(ids(html, role("button", /all$/))).toEqual(["a"]);
  expect(ids(html, role("navigation", "Save"))).toEqual(["n"]);
  expect(ids(html, role("navigation", { text: "Save" }))).toEqual(["m"]);
  expect(ids(html, role("textbox", "Save"))).toEqual(["i"]);
});

test("a miss suggests the nearest name", async () => {
  expect(await complaint(open("<h1>Users</h1>").click(role("heading", "Usres")))).toContain(
    'No heading is called "Usres".',
  );
  expect(await complaint(open("<h1>Users</h1>").assertHas(role("heading", "users")))).toContain(
    'Did you mean "Users"?',
  );
});

test("an unknown or abstract role is a TypeError", () => {
  expect(() => role("buton")).toThrow(
    new TypeError('"buton" is no ARIA role that an element can have. Did you mean "button"?'),
  );
  expect(() => role("widget")).toThrow(TypeError);
});
