import type { RequestListener } from "node:http";
import { visit } from "passerby";
import { test } from "vitest";
import { serve } from "../helpers/serve.ts";

const SESSIONS = 50;

/** Signs nobody in until all have asked, so that every session is under way at once. */
function gatheringApp(): RequestListener {
  const waiting: (() => void)[] = [];
  return (request, response) => {
    const name = new URL(request.url ?? "", "http://localhost").searchParams.get("name");
    const page = `<!doctype html><p>${request.headers.cookie ?? "nobody"}</p><form><input aria-label="Name" name="name"></form>`;
    if (name === null) return response.end(page);
    waiting.push(() => response.writeHead(303, { "set-cookie": `${name}=in`, location: "/" }).end());
    if (waiting.length === SESSIONS) for (const answer of waiting.reverse()) answer();
  };
}

test.each([
  ["in process", gatheringApp],
  ["over a port", () => serve(gatheringApp())],
])("50 concurrent sessions share no cookie and no block, %s", async (_, targetOf) => {
  const target = await targetOf();
  const chains = Array.from({ length: SESSIONS }, (_, index) =>
    visit(target, "/", { requestTimeout: 25_000 })
      .assertHas("p", "nobody", { exact: true })
      .within("form", (form) => void form.fillIn("Name", `user${index}`).submit())
      .reloadPage()
      .assertHas("p", `user${index}=in`, { exact: true }),
  );
  await Promise.all(chains);
});
