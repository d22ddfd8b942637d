// What both versions do with the address and the history.

import { NavigationError } from "../../errors/errors.ts";
import { requestFrom } from "../../tab/page.ts";
import { urlOf } from "../common/lookup.ts";
import type { Runtime } from "./runtime.ts";

/** Leaves the page, as an assignment to `location` does. Without an address it is loaded anew. */
export function leave({ context, page }: Runtime, address?: string): void {
  const request = address === undefined ? undefined : { ...requestFrom(page, urlOf(page, address)), automatic: true };
  context.plan(() => (request ? context.navigate(request) : context.reload()));
}

/** What `history.pushState` and `replaceState` do for htmx. */
export function changeUrl({ context, page }: Runtime, address: string, replace: boolean): void {
  const url = urlOf(page, address);
  if (url.origin !== page.url.origin)
    throw new NavigationError(
      `htmx is to put ${url.href} into the history, which a browser refuses for another origin.`,
    );
  context.pushUrl(url, replace);
  context.historyState = { htmx: true };
}

export const isHtmxEntry = ({ context }: Runtime): boolean =>
  (context.historyState as { htmx?: boolean } | undefined)?.htmx === true;
