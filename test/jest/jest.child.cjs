// Run by jest.test.ts, against the built package.
const { expect, test } = require("@jest/globals");
const { visit } = require("passerby");
require("passerby/jest");

const open = () => visit((_, response) => response.setHeader("content-type", "text/html").end("<h1>Users</h1>"), "/");

test("the matchers pass and fail", async () => {
  await expect(open()).toHaveElement("h1", "Users");
  await expect(await open()).not.toHaveText("Orders");
  await expect(expect(open()).toHavePath("/orders")).rejects.toThrow('Expected the path to be "/orders"');
  await expect(expect(open()).not.toHaveElement("h1")).rejects.toThrow("found 1");
  await expect(expect(open()).not.toHaveElement("a >")).rejects.toThrow("not a valid CSS selector");
  const session = await open();
  expect(() => expect(session).toEqual(expect.not.toHaveText("Users"))).toThrow("is asynchronous");
});
