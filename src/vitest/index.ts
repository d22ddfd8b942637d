import { afterAll, expect, onTestFinished } from "vitest";
import { matchers, type SessionMatchers } from "../matchers/matchers.ts";
import { watchVitest } from "../session/runner.ts";

export { type SessionFixture, sessionFixture } from "./fixture.ts";
export { matchers, type SessionMatchers };

declare module "vitest" {
  // No type parameters: they differ from one version of Vitest to the next, and all have defaults.
  interface Matchers extends SessionMatchers {}
}

expect.extend(matchers);
watchVitest({ afterAll, expect, onTestFinished });
