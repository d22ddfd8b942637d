import { createHash } from "node:crypto";
import { unshadowed } from "../support/unshadowed.ts";
import { showTrace, type ViewerParts } from "./viewer/app.ts";
import { createStepDetails } from "./viewer/details.ts";
import { createElements } from "./viewer/elements.ts";
import { createPageView } from "./viewer/page-view.ts";
import { createRebuilder } from "./viewer/rebuild.ts";
import { STYLES } from "./viewer/styles.ts";

/** The viewer is put in the file as the text of its functions, so each may use nothing from outside itself. */
const PARTS: ViewerParts = { createElements, createPageView, createRebuilder, createStepDetails, unshadowed };

const partsAsText = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);
const SCRIPT = `(${showTrace})(JSON.parse(document.getElementById("trace").textContent), { ${partsAsText} });`;

/** The pages inside inherit it, so nothing runs but the viewer, and nothing is loaded from anywhere. */
const POLICY = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`,
  "style-src 'unsafe-inline' data:",
  "img-src data:",
  "font-src data:",
  "form-action 'none'",
  "base-uri 'none'",
].join("; ");

/** One page that needs no other file. `json` is a `Trace`. */
export const traceFile = (json: string): string => `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>passerby trace</title>
<style>${STYLES}</style>
<body>
<p id="no-script">This trace needs its own script to be shown. If a server forbids that, download the file and open it.</p>
<script type="application/json" id="trace">${json.replaceAll("<", "\\u003c")}</script>
<script>${SCRIPT}</script>
</html>
`;
