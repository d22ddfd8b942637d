import { fileURLToPath } from "node:url";
import { beforeAll, vi } from "vitest";
import { build } from "../../../fixtures/frameworks/build.ts";
import { setFixture } from "../../../fixtures/frameworks/notebook.ts";
import { testJourney } from "./journey.ts";

const folder = fileURLToPath(new URL("../../../fixtures/frameworks/sveltekit", import.meta.url));

beforeAll(() => build("vite", folder));

testJourney({
  async create(notes, options, origin) {
    setFixture(notes, options);
    // The handler reads it as it loads.
    vi.stubEnv("ORIGIN", origin).resetModules();
    return (await import(`${folder}/build/handler.js`)).handler;
  },
  refusal: [403, "Cross-site POST form submissions are forbidden"],
});
