import { createHash } from "node:crypto";
import React from "react";
import { renderToPipeableStream } from "react-dom/server";
import { expect, test } from "vitest";
import { open } from "../query/support.ts";
import { testStreaming } from "./streaming-spec.ts";

testStreaming(React, renderToPipeableStream, 19);

const PENDING = '<!--$?--><template id="B:0"></template>Loading<!--/$--><div hidden id="S:0">Here</div>';
const CALL = '$RC("B:0","S:0")';

test.for([
  ["in a string", `<script>self.push(${JSON.stringify(`;${CALL}`)})</script>`],
  ["in data", `<script type="application/json">${CALL}</script>`],
  ["in a text", `<p hidden>${CALL}</p>`],
  ["for a segment that never came", '<script>$RC("B:0","S:1")</script>'],
])("an instruction %s does nothing", async ([, script]) => {
  await open(`<body>${PENDING}${script}`).assertText("Loading", { exact: true });
});

test.for([
  ["default-src 'self'", "Loading"],
  ["default-src 'self'; script-src 'unsafe-inline'", "Here"],
  [`script-src 'sha256-${createHash("sha256").update(CALL).digest("base64")}'`, "Here"],
  ["img-src 'none'", "Here"],
])("under the policy %s the page shows %s", async ([policy, shown]) => {
  const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}"><body>`;
  await open(`${meta}${PENDING}<script>${CALL}</script>`).assertText(shown, { exact: true });
});

test("a second instruction for a boundary that is done changes nothing", async () => {
  const session = await open(`<body>${PENDING}<script>${CALL};${CALL}</script>`).assertText("Here", { exact: true });
  expect(session.html).toContain("<!--$-->Here<!--/$-->");
});
