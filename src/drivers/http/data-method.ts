import type { Element } from "domhandler";
import type { Submission } from "../../default-actions/submit-form.ts";
import { metaContents } from "../../dom/metadata.ts";
import { closest } from "../../dom/walk.ts";
import type { Entry } from "../../forms/entries.ts";
import { type Page, resolveUrl } from "../../tab/page.ts";

const isPhoenixSource = ({ attribs }: Element): boolean => Boolean(attribs["data-method"] && attribs["data-to"]);

const hasQuestion = ({ name, attribs }: Element): boolean => name !== "form" && Boolean(attribs["data-confirm"]);

/** The question of `data-confirm` that a click on `element` asks. On a form it is asked at submission instead. */
export function questionOf(element: Element): string | undefined {
  // phoenix_html.js looks no further than the element that it acts on.
  const nearest = closest(element, (candidate) => hasQuestion(candidate) || isPhoenixSource(candidate));
  return nearest && hasQuestion(nearest) ? nearest.attribs["data-confirm"] : undefined;
}

function phoenixSubmission({ attribs }: Element): Submission {
  const method = attribs["data-method"] ?? "";
  const entries: Entry[] = [
    ["_csrf_token", attribs["data-csrf"] ?? ""],
    ["_method", method],
  ];
  return {
    action: attribs["data-to"],
    method: method === "get" ? "get" : "post",
    target: attribs.target,
    entries: () => entries,
  };
}

function railsSubmission(page: Page, { attribs }: Element): Submission {
  const entries: Entry[] = [["_method", attribs["data-method"] ?? ""]];
  const [param] = metaContents(page.document, "name", "csrf-param");
  const [token] = metaContents(page.document, "name", "csrf-token");
  const url = resolveUrl(page, attribs.href ?? "");
  if (param && token && url?.origin === page.url.origin) entries.push([param, token]);
  return { action: url?.href ?? attribs.href, method: "post", target: attribs.target, entries: () => entries };
}

/** The form that phoenix_html.js or Rails UJS would submit for a click on `element`. */
export function dataMethodSubmission(page: Page, element: Element): Submission | undefined {
  const source = closest(element, isPhoenixSource);
  if (source) return phoenixSubmission(source);
  const link = closest(element, ({ name, attribs }) => name === "a" && Boolean(attribs["data-method"]));
  return link && railsSubmission(page, link);
}
