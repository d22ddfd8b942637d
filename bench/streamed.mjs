// The flow's app, with each page's <main> streamed behind a <Suspense> boundary, in React's own markup.
import { createServer } from "node:http";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { createElement, Suspense } from "react";
import { renderToPipeableStream } from "react-dom/server";
import { app, listen } from "./app.mjs";

const SLOT = "@@content@@";

function boundary() {
  const sink = new PassThrough();
  const late = new Promise((resolve) => setTimeout(resolve, 100, SLOT));
  const { pipe } = renderToPipeableStream(
    createElement("div", null, createElement(Suspense, { fallback: "Loading" }, late)),
    { onShellReady: () => pipe(sink) },
  );
  return text(sink);
}

export async function listenStreamed() {
  const [before, after] = (await boundary()).split(SLOT);
  if (!after.includes("$RC(")) throw new Error("React has not streamed the boundary.");
  const streamed = (markup) => markup.replace(/<main.*<\/main>/s, (main) => before + main + after);
  return listen(createServer((request, response) => app(request, response, streamed)));
}
