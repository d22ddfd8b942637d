import { fileURLToPath } from "node:url";
import { beforeAll, vi } from "vitest";
import { build } from "../../../fixtures/frameworks/build.ts";
import { setFixture } from "../../../fixtures/frameworks/notebook.ts";
import { testJourney } from "./journey.ts";

const folder = fileURLToPath(new URL("../../../fixtures/frameworks/astro", import.meta.url));

let handler;
beforeAll(async () => {
  await build("astro", folder);
  vi.stubEnv("ASTRO_NODE_AUTOSTART", "disabled");
  ({ handler } = await import(`${folder}/dist/server/entry.mjs`));
});

testJourney({
  create(notes, options) {
    setFixture(notes, options);
    return handler;
  },
  refusal: [403, "Cross-site POST form submissions are forbidden"],
});
