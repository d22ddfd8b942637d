import { visit } from "passerby";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cookieHeader, createJar, storeCookie } from "../../../src/net/cookies/cookies.ts";

const APP = new URL("https://app.example.com/");

function jarWith(...headers) {
  const jar = createJar();
  for (const header of headers) storeCookie(jar, header, APP);
  return jar;
}

const sent = (jar, method = "GET", initiator = undefined) => cookieHeader(jar, APP, method, initiator);

describe("as the clock moves on", () => {
  afterEach(() => vi.useRealTimers());
  const wait = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

  test("Max-Age counts from when the cookie was set, however often it is used", () => {
    const jar = jarWith("a=1; Max-Age=600");

    wait(400);
    expect(sent(jar)).toBe("a=1");
    wait(400);
    expect(sent(jar)).toBe("");
  });

  test("no cookie with a date outlives 400 days", () => {
    const jar = jarWith("a=1; Max-Age=999999999", "b=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT", "c=1");

    wait(399 * 86_400);
    expect(sent(jar)).toBe("a=1; b=1; c=1");
    wait(2 * 86_400);
    expect(sent(jar)).toBe("c=1");
  });

  test("a cookie without SameSite crosses sites on a POST for two minutes from its last new value", () => {
    const jar = jarWith("same=1", "changed=1");

    wait(121);
    for (const header of ["same=1", "changed=2"]) storeCookie(jar, header, APP);

    expect(sent(jar, "POST", new URL("https://example.org"))).toBe("changed=2");
  });
});

test("a name and value of more than 4096 bytes are dropped", () => {
  const fitting = `a=${"x".repeat(4095)}`;

  expect(sent(jarWith(fitting, `b${fitting}`))).toBe(fitting);
});

describe("session.jar is a tough-cookie jar", () => {
  const URL = "http://localhost/";
  const echo = ({ headers }, response) => {
    response.setHeader("set-cookie", ["a=1", "b=2; Path=/admin"]).end(`[${headers.cookie ?? ""}]`);
  };

  test("that shows what the app has set", async () => {
    const { jar } = await visit(echo, "/");

    expect(await jar.getCookieString(URL)).toBe("a=1");
    expect(jar.getCookiesSync(URL, { allPaths: true })).toHaveLength(2);
    expect((await jar.clone()).getCookieStringSync(`${URL}admin`)).toBe("b=2; a=1");
  });

  test("whose changes are sent", async () => {
    const session = await visit(echo, "/");
    const { jar } = session;

    await jar.setCookie("a=changed", URL);
    jar.setCookieSync("c=3", URL);
    await session.visit("/admin").assertText("[b=2; a=changed; c=3]");

    await jar.store.removeCookie("localhost", "/", "c");
    await session.visit("/admin").assertText("[b=2; a=1]");

    await jar.store.removeCookies("localhost", "/admin");
    await session.visit("/admin").assertText("[a=1]");

    await jar.removeAllCookies();
    await session.visit("/admin").assertText("[]");
  });
});
