import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";
import { appWith, HTML } from "../../helpers/faults.ts";
import { serve } from "../../helpers/serve.ts";

const MEBIBYTE = 1024 * 1024;

const BODIES: Record<string, Buffer | string> = {
  // A gzip stream may have many members: 128 of 16 MiB make 2 GiB.
  "/bomb": Buffer.concat(Array(128).fill(gzipSync(Buffer.alloc(16 * MEBIBYTE, " ")))),
  "/nested": "<div>".repeat(200_000),
  "/reopened": Array.from({ length: 200_000 }, (_, index) => `<p><b id=${index}></p>`).join(""),
};

const SCRIPT = `import { createSession } from "passerby";
  const session = createSession(process.argv[1], { requestTimeout: 60_000 });
  for (const path of process.argv.slice(2)) await session.visit(path).catch((error) => console.log(error.message.split("\\n")[0]));
  await session.visit("/").assertHas("h1", "Home");
  console.log(process.resourceUsage().maxRSS * 1024);`;

test("a gzip bomb and endless nesting are refused in less than 1 GiB", async () => {
  const { server } = appWith(({ url = "" }, response) =>
    response.writeHead(200, { ...HTML, "content-encoding": url === "/bomb" ? "gzip" : "identity" }).end(BODIES[url]),
  );
  const flags = ["--max-old-space-size=1024", "--input-type=module", "--eval", SCRIPT];
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [...flags, await serve(server), ...Object.keys(BODIES)],
    {
      cwd: (await builtPackage()).root,
    },
  );

  const [bomb, nested, reopened, peakBytes] = stdout.split("\n");
  expect(bomb).toMatch(/\/bomb failed: the body is larger than the limit of 67108864 bytes \(limits\.bodyBytes\)/);
  expect(nested).toMatch(/\/nested failed: its elements are nested more than 2000 levels deep \(limits\.depth\)/);
  expect(reopened).toMatch(/\/reopened failed: its unclosed formatting elements/);
  expect(Number(peakBytes)).toBeLessThan(1024 * MEBIBYTE);
}, 120_000);
