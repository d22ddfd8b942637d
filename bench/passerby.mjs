// passerby's part in each case.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { visit } from "../dist/index.mjs";
import { app, boostedApp, listen, pickedRows, restlessApp, scriptedApp, styledApp } from "./app.mjs";
import { hypermediaApp } from "./hypermedia.mjs";

const flowOn =
  (target, options, rest = () => {}) =>
  async () => {
    const session = await visit(target, "/", options)
      .clickLink("Sign in")
      .fillIn("Login", "admin@example.test")
      .fillIn("Password", "correct horse")
      .clickButton("Sign in")
      .clickLink("New user")
      .fillIn("Name", "Aragorn")
      .fillIn("Email", "strider@example.test")
      .fillIn("Age", 87)
      .fillIn("Born", "1931-03-01")
      .fillIn("Bio", "A ranger")
      .select("Race", "Human")
      .check("Ranger")
      .choose("North")
      .clickButton("Create")
      .assertPath("/users/*")
      .assertHas("[role=status]", "Created")
      .assertHas("h1", "Aragorn")
      .assertHas(".race", "Human")
      .refuteHas(".error");
    await rest(session);
    await session.close();
  };

export const flow = async (origin, options) => flowOn(origin ?? (await listen()), options);

export const flowInProcess = () => flowOn(app);

export const flowOnNewLayouts = async () => flowOn(await listen(createServer(restlessApp)));

export const streamedFlow = async () => flow(await (await import("./streamed.mjs")).listenStreamed());

/** The pages link to Bootstrap's sheet, which comes with these headers. */
export async function styledFlow(headers, options) {
  const css = await readFile(new URL("../node_modules/bootstrap/dist/css/bootstrap.css", import.meta.url));
  return flowOn(await listen(createServer(styledApp(css, headers))), options);
}

export const scriptedFlow = async (options) =>
  flowOn(await listen(createServer(scriptedApp)), options, (session) =>
    session.clickButton("Follow").assertText("Followed"),
  );

export async function table(rows, given) {
  const origin = given ?? (await listen());
  return async () => {
    const session = await visit(origin, `/orders/${rows}`);
    for (const n of pickedRows(rows)) await session.check(`Pick order ${n}`);
    await session.clickButton("Ship").assertHas("[role=status]", "Shipped 3");
    await session.close();
  };
}

export async function twoClicks(rows, options) {
  const session = await visit(await listen(), `/orders/${rows}`, options);
  return () => session.check("Pick order 3").uncheck("Pick order 3");
}

export async function failure(rows) {
  const session = await visit(await listen(), `/orders/${rows}`);
  return () => assert.rejects(session.check("Pick ordre 1999"), /Did you mean "Pick order 1999"/);
}

export async function liveClick(path, button) {
  const session = await visit(await (await import("./live.mjs")).listenLive(), path);
  return () => session.clickButton(button);
}

const listenForSwaps = () => listen(createServer(hypermediaApp));

export async function htmxFlow(path = "/htmx/20") {
  const origin = await listenForSwaps();
  return () =>
    visit(origin, path, { htmx: true })
      .fillIn("Search", "co")
      .assertHas("#rows tr", { count: 5 })
      .clickButton("Edit 3")
      .fillIn("New name", "Sam")
      .clickButton("Save")
      .clickButton("Delete 99")
      .assertHas("#count", "19");
}

export const htmx4Flow = () => htmxFlow("/htmx4/20");

export const boostedFlow = async (version, attribute) =>
  flowOn(await listen(createServer(boostedApp(version, attribute))), { htmx: true });

export async function htmxSwap(rows) {
  const session = await visit(await listenForSwaps(), `/htmx/${rows}`, { htmx: true });
  await session.clickButton("Refresh").assertHas("#last", "Contact 0");
  return () => session.clickButton("Refresh");
}

export async function turboFlow() {
  const origin = await listenForSwaps();
  return () =>
    visit(origin, "/turbo", { turbo: true })
      .clickLink("All contacts")
      .clickLink("Edit 3")
      .fillIn("New name", "Sam")
      .clickButton("Save")
      .assertHas("#c99")
      .assertHas("#count", "21");
}
