import { visit } from "passerby";
import { all, findOne, table } from "passerby/html";
import { expect, test } from "vitest";

/** Declares the tests of streaming, for one major version of React. */
export function testStreaming(React, renderToPipeableStream, major: number) {
  const { createElement: h, Suspense } = React;

  /** A component that suspends for some turns of the event loop. */
  function late(content, turns = 2) {
    let isReady = false;
    let ready;
    const wait = async () => {
      for (let turn = 0; turn < turns * 5; turn++) await new Promise(setImmediate);
      isReady = true;
    };
    return h(() => {
      ready ??= wait();
      if (!isReady) throw ready;
      return typeof content === "function" ? content() : content;
    });
  }
  const boundary = (...content) => h(Suspense, { fallback: h("p", null, "Loading") }, ...content);

  function open(content, options = {}, headers = {}) {
    const app = (request, response) => {
      response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers });
      if (request.url !== "/") return response.end(`<p>At ${request.url}</p>`);
      const page = h("html", null, h("head"), h("body", null, h("main", null, content)));
      const stream = renderToPipeableStream(page, { ...options, onShellReady: () => stream.pipe(response) });
    };
    return visit(app, "/");
  }

  /** Opens a page, and checks that React did use this instruction for it. */
  async function streamed(instruction: string, ...args: Parameters<typeof open>) {
    const session = await open(...args);
    expect(React.version).toMatch(new RegExp(`^${major}\\.`));
    expect(session.html).toContain(`${instruction}("`);
    return session;
  }

  test("content takes the place of its fallback, and its form works", async () => {
    const form = h("form", { action: "/found" }, h("input", { name: "q", "aria-label": "Query" }));
    const session = await streamed("$RC", ["Before ", boundary(late(form)), " after"]);
    await session.assertText("Before after", { exact: true }).refuteHas("[hidden], template").assertHas("main > form");
    await session.fillIn("Query", "x").submit().assertText("At /found?q=x");
  });

  test("boundaries nest, in content and in fallbacks, and end in any order", async () => {
    const fallback = h(Suspense, { fallback: "Loading" }, late("Still loading", 1));
    const outer = h(Suspense, { fallback }, late(["a ", boundary(late("b ", 3)), boundary(late("c ", 1))], 4));
    await (await streamed("$RC", [outer, boundary(late("d", 1))])).assertText("a b c d", { exact: true });
  });

  test("a boundary's parts arrive one by one, as rows and in SVG", async () => {
    const row = (text: string, turns: number) =>
      late(h("tr", null, h("td", null, text), late(h("td", null, "!"), 2)), turns);
    const rows = h(Suspense, { fallback: h("tr", null, h("td", null, "Loading")) }, row("one", 5), row("two", 1));
    const picture = h("svg", null, h(Suspense, null, late(h("text", null, "Drawn"))));
    const session = await streamed("$RS", h("div", null, h("table", null, h("tbody", null, rows)), picture));
    expect(table(findOne(session, "main table"))).toEqual([
      ["one", "!"],
      ["two", "!"],
    ]);
    await session.assertText("one ! two ! Drawn", { exact: true });
  });

  test("ids may have a prefix", async () => {
    const session = await streamed("$RC", boundary(late("Here")), { identifierPrefix: "app-" });
    await session.assertText("Here", { exact: true });
  });

  test.runIf(major >= 19)("a large boundary is streamed although nothing in it waits", async () => {
    const items = Array.from({ length: 3000 }, (_, index) => h("li", { key: index }, `Item ${index}`));
    const session = await streamed("$RC", boundary(h("ul", null, items)), { progressiveChunkSize: 100 });
    expect(all(session, "main li")).toHaveLength(3000);
    await session.refuteText("Loading");
  });

  test.runIf(major >= 19)("content may bring a style sheet", async () => {
    const content = [h("link", { rel: "stylesheet", href: "/a.css", precedence: "default" }), "Styled"];
    await (await streamed("$RR", boundary(late(content)))).assertText("Styled", { exact: true });
  });

  test("a boundary that fails keeps its fallback, and a failure says why", async () => {
    const fail = () => {
      throw new Error("Broken");
    };
    const session = await streamed("$RX", boundary(late(fail)), { onError() {} });
    await expect(session.assertText("Loading").assertText("Done")).rejects.toThrow(
      "React gave up on a <Suspense> boundary",
    );
  });

  test("a policy that blocks the instructions leaves the fallback, and their nonce lets them through", async () => {
    const headers = { "content-security-policy": "script-src 'nonce-abc' 'unsafe-inline'" };
    const blocked = open(boundary(late("Here")), {}, headers);
    await expect(blocked.assertText("Loading").assertText("Here")).rejects.toThrow("Content-Security-Policy blocks");
    await open(boundary(late("Here")), { nonce: "abc" }, headers).assertText("Here", { exact: true });
  });
}
