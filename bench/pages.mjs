// Pages as a Tailwind app serves them: about 25 KB and 300 elements, with over half of the bytes in attributes.

const repeat = (count, item) => Array.from({ length: count }, (_, index) => item(index + 1)).join("\n");

const navItem = (n) => `<li class="relative flex items-center gap-x-3"><a href="/section/${n}"
  class="group flex gap-x-3 rounded-md p-2 text-sm font-semibold leading-6 text-gray-700 hover:bg-gray-50">
  <svg viewBox="0 0 24 24" class="h-6 w-6 shrink-0" aria-hidden="true"><path d="M2.25 12l8.954-8.955a1.126 1.126 0 011.591 0L21.75 12"/></svg>
  Section ${n}</a></li>`;

const card = (
  n,
) => `<article id="card-${n}" class="flex flex-col gap-2 rounded-lg border border-gray-200 bg-white p-4 shadow-sm">
  <h3 class="text-base font-semibold leading-7 text-gray-900">Report ${n}</h3>
  <p class="text-sm leading-6 text-gray-600">The company passed the ${n}th milestone, and <em>nothing</em> was lost on the road.</p>
  <footer class="flex items-center justify-between text-xs"><time datetime="2026-01-01">1 January</time>
  <a href="/reports/${n}" class="font-medium text-indigo-600 hover:text-indigo-500">Read report ${n}</a></footer>
</article>`;

export const body = (content) => `<nav class="flex flex-1 flex-col"><ul>${repeat(14, navItem)}</ul></nav>
<main class="mx-auto max-w-7xl px-4 py-10">${content}<section class="grid grid-cols-3 gap-6">${repeat(36, card)}</section></main>`;

export const layout = (title, token, content) => `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="csrf-token" content="${token}"><title>${title}</title></head><body class="h-full bg-white">${content}</body></html>`;

const field = (id, label, control) =>
  `<div class="mt-2"><label for="${id}" class="block text-sm font-medium">${label}</label>${control}</div>`;
const input = (id, label, type) =>
  field(id, label, `<input id="${id}" name="${id}" type="${type}" class="block w-full rounded-md border-0 py-1.5">`);
const form = (action, token, fields, button) =>
  `<form method="post" action="${action}"><input type="hidden" name="_csrf" value="${token}">${fields}<button>${button}</button></form>`;

export const signInForm = (token) =>
  form("/sign-in", token, input("login", "Login", "email") + input("password", "Password", "password"), "Sign in");

export const userForm = (token) =>
  form(
    "/users",
    token,
    [
      input("name", "Name", "text"),
      input("email", "Email", "email"),
      input("age", "Age", "number"),
      input("born", "Born", "date"),
      field("bio", "Bio", '<textarea id="bio" name="bio"></textarea>'),
      field(
        "race",
        "Race",
        '<select id="race" name="race"><option value="elf">Elf</option><option value="human">Human</option></select>',
      ),
      input("ranger", "Ranger", "checkbox"),
      field("north", "North", '<input id="north" name="home" type="radio" value="north">'),
      field("south", "South", '<input id="south" name="home" type="radio" value="south">'),
    ].join(""),
    "Create",
  );

const row = (
  n,
) => `<tr id="row-${n}" class="border-b"><td><input type="checkbox" id="pick-${n}" name="ids" value="${n}">
<label for="pick-${n}">Pick order ${n}</label></td><td class="px-3">Customer ${n}</td><td class="text-right">${n}.00</td></tr>`;

export const table = (rows, token) =>
  form(`/orders/${rows}`, token, `<table><tbody>${repeat(rows, row)}</tbody></table>`, "Ship");
