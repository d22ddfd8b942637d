import type { Element } from "domhandler";
import { metaContents } from "../../dom/metadata.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import type { Entry } from "../../forms/entries.ts";
import { type Page, resolveUrl } from "../page.ts";
import type { Submission } from "./submit-form.ts";

/** Whether a click on `element` asks `data-confirm`'s question. On a form it is asked at submission instead. */
export const asksToConfirm = (element: Element): boolean =>
  closest(element, (candidate) => candidate.name !== "form" && Boolean(candidate.attribs["data-confirm"])) !==
  undefined;

function phoenixSubmission({ attribs }: Element): Submission {
  const method = attribs["data-method"] ?? "";
  const entries: Entry[] = [
    ["_csrf_token", attribs["data-csrf"] ?? ""],
    ["_method", method],
  ];
  return { action: attribs["data-to"], method: method === "get" ? "get" : "post", entries: () => entries };
}

function railsSubmission(page: Page, { attribs }: Element): Submission {
  const entries: Entry[] = [["_method", attribs["data-method"] ?? ""]];
  const [param] = metaContents(page.document, "name", "csrf-param");
  const [token] = metaContents(page.document, "name", "csrf-token");
  const url = resolveUrl(page, attribs.href ?? "");
  if (param && token && url?.origin === page.url.origin) entries.push([param, token]);
  return { action: url?.href ?? attribs.href, method: "post", entries: () => entries };
}

/** The form that phoenix_html.js or Rails UJS would submit for a click on `element`. */
export function dataMethodSubmission(page: Page, element: Element): Submission | undefined {
  const source = closest(element, (candidate) => Boolean(candidate.attribs["data-method"]));
  if (source?.attribs["data-to"]) return phoenixSubmission(source);
  return source?.name === "a" && hasAttribute(source, "href") ? railsSubmission(page, source) : undefined;
}
