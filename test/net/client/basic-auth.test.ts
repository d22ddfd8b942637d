import { visit } from "passerby";
import { expect, test } from "vitest";

const RIGHT = `Basic ${btoa("guest:open-sesame")}`;

/** Asks for credentials everywhere but at `/public`, and notes each request with whether it had any. */
function guarded() {
  const seen = [];
  const app = ({ url, headers }, response) => {
    seen.push(`${url} ${headers.authorization ? "with" : "without"}`);
    if (url === "/a/out") response.setHeader("clear-site-data", '"cookies"');
    const isLetIn = url === "/public" || (headers.authorization === RIGHT && url !== "/a/revoked");
    response.writeHead(isLetIn ? 200 : 401, { "www-authenticate": 'Basic realm="site"' });
    response.end("<!doctype html><form method=post action=/b/save><button>Save</button></form>");
  };
  return {
    seen,
    start: () => visit(app, "http://guest:open-sesame@localhost/a/", { aliases: ["http://other.localhost"] }),
  };
}

test("credentials go unasked below their folder, elsewhere when asked for, and to no other origin", async () => {
  const { seen, start } = guarded();
  const session = await start().visit("/a/inner").visit("/public").clickButton("Save").assertStatus(200).reloadPage();
  await session.visit("http://other.localhost/a/").assertStatus(401);
  expect(seen).toEqual([
    "/a/ with",
    "/a/inner with",
    "/public without",
    "/b/save without",
    "/b/save with",
    "/b/save with",
    "/a/ without",
  ]);
});

test.for(["/a/revoked", "/a/out"])("they are forgotten after %s", async (path) => {
  await guarded().start().visit(path).visit("/a/").assertStatus(401);
});
