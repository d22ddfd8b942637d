import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as undici from "undici";
import { expect, test } from "vitest";
import { buildConnector, Client } from "../../../src/net/connections/undici-client.ts";
import { builtPackage } from "../../helpers/built.ts";

test("the two files are still what undici exports as its client and its connector", () => {
  expect([Client, buildConnector]).toEqual([undici.Client, undici.buildConnector]);
});

test("bundling them brings neither fetch nor HTTP/2", async () => {
  const code = readFileSync(join((await builtPackage()).root, "dist/chunks/session.cjs"), "utf8");
  expect(code).toContain("undici/lib/dispatcher/client-h1.js");
  expect(code.match(/node:http2|undici\/lib\/web\/(?!fetch\/body)\S+|require\("undici[^"]*"\)/g)).toBeNull();
});
