import { readFile, rm } from "node:fs/promises";
import { dirname } from "node:path";
import type { Session } from "passerby";

/** The markup that `openBrowser` writes for the session's page. */
export async function savedPage(session: Session): Promise<string> {
  let markup = "";
  await session.openBrowser({
    async open(path) {
      markup = await readFile(path, "utf8");
      await rm(dirname(path), { recursive: true });
    },
  });
  return markup;
}
