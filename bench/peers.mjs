// The same flow with two DOM libraries, each used as plainly as it allows.
import { getByLabelText, getByRole } from "@testing-library/dom";
import { Browser } from "happy-dom";
import { CookieJar, JSDOM } from "jsdom";
import { listen } from "./app.mjs";
import { CHECKED, checkLastPage, SIGN_IN, TYPED } from "./flow.mjs";

/** `load(url, body)` gives the window of the page that results. */
async function domFlow(origin, load, link, field) {
  let window = await load(`${origin}/`);
  async function submit(typed, checked = []) {
    for (const [label, value] of Object.entries(typed)) field(window.document.body, label).value = value;
    for (const label of checked) field(window.document.body, label).checked = true;
    const form = window.document.querySelector("form");
    window = await load(form.action, new URLSearchParams([...new window.FormData(form)]));
  }
  window = await load(link(window.document.body, "Sign in").href);
  await submit(SIGN_IN);
  window = await load(link(window.document.body, "New user").href);
  await submit(TYPED, CHECKED);
  checkLastPage(window.location.pathname, (selector) => window.document.querySelector(selector)?.textContent ?? "");
}

/** Posts a form, which neither DOM library can follow by itself, and gives where it leads. */
async function post(url, body, cookie) {
  const { headers } = await fetch(url, { method: "POST", body, redirect: "manual", headers: { cookie } });
  return { location: new URL(headers.get("location"), url).href, setCookie: headers.get("set-cookie") };
}

async function happyDomFlow(origin) {
  const browser = new Browser();
  const page = browser.newPage();
  let cookie = "";
  async function open(url, body) {
    const { location = url, setCookie } = body ? await post(url, body, cookie) : {};
    if (setCookie) [cookie] = setCookie.split(";");
    if (setCookie) page.mainFrame.document.cookie = cookie;
    await page.goto(location);
    return page.mainFrame.window;
  }
  const withText = (root, tag, text) => [...root.querySelectorAll(tag)].find((element) => element.textContent === text);
  await domFlow(
    origin,
    open,
    (root, text) => withText(root, "a", text),
    (root, text) => withText(root, "label", text).control,
  );
  await browser.close();
}

async function jsdomFlow(origin) {
  const cookieJar = new CookieJar();
  async function open(url, body) {
    const { location = url, setCookie } = body ? await post(url, body, cookieJar.getCookieStringSync(url)) : {};
    if (setCookie) cookieJar.setCookieSync(setCookie, url);
    return (await JSDOM.fromURL(location, { cookieJar })).window;
  }
  await domFlow(origin, open, (root, name) => getByRole(root, "link", { name }), getByLabelText);
}

const contestant = (flow) => async () => flow.bind(undefined, await listen());

export const withHappyDom = contestant(happyDomFlow);
export const withJsdom = contestant(jsdomFlow);
