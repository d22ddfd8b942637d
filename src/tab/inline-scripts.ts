import { createHash } from "node:crypto";
import type { Element } from "domhandler";
import { childText } from "../dom/text.ts";
import type { Test } from "../dom/walk.ts";
import type { Sources } from "./content-policy.ts";
import { policiesOf, sandboxDenies, sourcesIn } from "./content-policy.ts";
import type { Page } from "./page.ts";

const KEYED_SOURCE = /^'(nonce|sha256|sha384|sha512)-(.+)'$/i;

function admits(sources: Sources, script: Element): boolean {
  const keyed = sources.map((source) => KEYED_SOURCE.exec(source)).filter((match) => match !== null);
  const words = sources.map((source) => source.toLowerCase());
  if (keyed.length === 0) return words.includes("'unsafe-inline'") && !words.includes("'strict-dynamic'");
  return keyed.some(([, kind = "", value = ""]) =>
    kind.toLowerCase() === "nonce"
      ? value === script.attribs.nonce
      : createHash(kind).update(childText(script)).digest().equals(Buffer.from(value, "base64")),
  );
}

/** A test for the inline scripts that the page's Content-Security-Policy lets run. */
export function inlineScriptTest(page: Page): Test {
  if (sandboxDenies(page.response, "allow-scripts")) return () => false;
  const directives = policiesOf(page).flatMap((policy) =>
    ["script-src-elem", "script-src", "default-src"].flatMap((name) => sourcesIn([policy], name)).slice(0, 1),
  );
  return (script) => directives.every((sources) => admits(sources, script));
}
