import { expect, test } from "vitest";
import { liveServer } from "../helpers/live-server.ts";
import { pageApp } from "../helpers/serve.ts";
import { textOf, traced } from "./traces.ts";

test("only the last steps are kept, and those on one page share its tree", async () => {
  const { session, trace } = traced(pageApp("<input aria-label=Name>"));
  let chain = session.visit("/");
  for (let count = 1; count <= 600; count++) chain = chain.fillIn("Name", count);
  await chain;
  const { steps, stepsLeftOut, trees } = trace();
  expect([steps.length, stepsLeftOut, Object.keys(trees).length]).toEqual([500, 101, 1]);
  expect(steps.at(-1).title).toBe('fillIn("Name", 600)');
});

test("large pages push the earliest steps out", async () => {
  const { session, trace, file } = traced((request, response) =>
    pageApp(`${request.url} ${"word ".repeat(400_000)}`)(request, response),
  );
  let chain = session.visit("/0");
  for (let count = 1; count < 12; count++) chain = chain.visit(`/${count}`);
  await chain;
  const data = trace();
  expect([data.steps.length, data.stepsLeftOut]).toEqual([7, 5]);
  expect(textOf(data, data.steps[6].after)).toMatch(/^\/11 /);
  expect(file().length).toBeLessThan(16_100_000);
});

test("a page that is too large by itself is cut", async () => {
  const { session, trace, file } = traced(pageApp(`<p>${"word ".repeat(200_000)}</p>`.repeat(10)));
  await session.visit("/");
  expect(Object.values(trace().trees).map(({ isCut }) => isCut)).toEqual([true]);
  expect(file().length).toBeLessThan(6_100_000);
});

test("of a flood of messages the last are kept, and cut short", async () => {
  const live = liveServer({ rendered: { s: ["<p>", "</p>"], 0: "" } });
  const { session, trace } = traced(live.server, { timeout: 20_000 });
  await session.visit("/");
  await session.pipe((inner) => {
    for (let count = 1; count <= 1000; count++) live.push("diff", { 0: `${count} ${"x".repeat(5000)}` });
    return inner.assertText("1000 x");
  });
  const { traffic, trafficLeftOut } = trace().steps.at(-1);
  // The first few may have come before the assertion began.
  expect([traffic.length, trafficLeftOut]).toEqual([200, 800 - trace().steps[1].traffic.length]);
  expect(traffic.at(-1).text).toMatch(/^\{"0":"1000 x{3989}…$/);
});
