import { type HtmlDocument, tokens } from "../../dom/nodes.ts";
import { setScriptedRule } from "../../dom/styles.ts";
import { closest } from "../../dom/walk.ts";

export const INDICATOR_DEFAULTS = { indicatorClass: "htmx-indicator", requestClass: "htmx-request" };

/** Stands in for the sheet by which htmx hides an indicator while no request is out, as none is between steps. */
export function hideIndicators(
  document: HtmlDocument,
  { indicatorClass, requestClass }: typeof INDICATOR_DEFAULTS,
): void {
  setScriptedRule(document, {
    className: indicatorClass,
    blame: "by htmx's own rule for an indicator while no request is out",
    spares: (element) => closest(element, (each) => tokens(each, "class").includes(requestClass)) !== undefined,
  });
}
