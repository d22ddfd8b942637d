import { hidingReason, tagOf } from "../dom/describe.ts";
import type { Miss } from "../errors/errors.ts";
import { lines, quote, USE_A_BROWSER } from "../errors/wording.ts";
import { cssIdentifier } from "../locate/css.ts";
import { hidingOfPage } from "../scripts/hidden-page.ts";
import type { TabState } from "../tab/tab.ts";
import { failure } from "./elements.ts";

/** That something cannot be seen says nothing on a page where nothing can. */
export function checkPageShows(tab: TabState & { readonly browser: unknown }): Miss | undefined {
  const hiding = hidingOfPage(tab.requirePage());
  if (!hiding) return undefined;
  return failure(() => {
    const { by, cause } = hiding;
    const selector = /^(html|body)$/.test(by.name)
      ? by.name
      : by.attribs.id
        ? `#${cssIdentifier(by.attribs.id)}`
        : `body > ${by.name}`;
    // In a layer, it wins even over a rule of the page that is !important too.
    const rule = `@layer { ${selector} { ${cause === "visibility" ? "visibility: visible" : "display: block"} !important } }`;
    return lines(
      `The page is hidden as a whole, so nothing can be refuted on it: ${hidingReason(hiding, by).replace(/^it/, tagOf(by))}.`,
      !tab.browser && `If a script shows it, set stylesheets: { extra: ${quote(rule)} }. ${USE_A_BROWSER}`,
    );
  });
}
