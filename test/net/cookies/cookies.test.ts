import { expect, test } from "vitest";
import { cookieHeader, createJar, storeCookie } from "../../../src/net/cookies/cookies.ts";
import cases from "./cases.json" with { type: "json" };

// Each `sent` is the Cookie header that Chromium sent. To add a case, leave `sent` out and run record.mjs.
test.for(cases)("$name", ({ requests }) => {
  const jar = createJar();
  const sent = requests.map(({ url, from, method = "GET", set = [] }) => {
    const header = cookieHeader(jar, new URL(url), method, from ? new URL(from) : undefined);
    for (const cookie of set) storeCookie(jar, cookie, new URL(url));
    return header;
  });

  expect(sent).toEqual(requests.map((request) => request.sent));
});
