import { expect } from "vitest";
import { matchers, type SessionMatchers } from "../matchers/matchers.ts";

export { type SessionFixture, sessionFixture } from "./fixture.ts";
export { matchers, type SessionMatchers };

declare module "vitest" {
  interface Matchers<T> extends SessionMatchers {}
}

expect.extend(matchers);
