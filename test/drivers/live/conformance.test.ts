import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as library from "passerby";
import { expect, test } from "vitest";
import { runCase } from "../../../fixtures/conformance/live/play.mjs";

const cases = fileURLToPath(new URL("../../../fixtures/conformance/live/cases/", import.meta.url));
const names = readdirSync(cases, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".json"));

test("all the recordings are there", () => {
  expect(names).toHaveLength(282);
});

test.concurrent.for(names.sort())("%s", async (name, { expect }) => {
  expect(await runCase(cases + name, { library, timeout: 25_000 })).toBeUndefined();
});
