import type { Departure } from "../net/client/http-client.ts";
import type { PageResponse } from "../net/messages.ts";
import { isHttp, withoutCredentials } from "../net/urls.ts";
import type { Download } from "./download.ts";

/** A tab without a page, and the reason. */
export interface Blank {
  readonly absence: string;
  readonly response?: PageResponse;
}

export const NOT_VISITED: Blank = { absence: "nothing has been visited yet. Start with visit()" };

export function departed({ unsent: { url }, redirect }: Departure): Blank {
  const how = redirect ? "a redirect led to" : "the session went to";
  const why = isHttp(url)
    ? "which is outside the session's origins. To follow it, add it to allowedOrigins. To fake it, use stubs"
    : "which is no web page";
  return { absence: `${how} ${withoutCredentials(url).href}, ${why}` };
}

export function nothingShown({ request, status }: PageResponse, download: Download | undefined): Blank {
  const answer = download ? "a download. Check it with assertDownload()" : `a ${status}, which has no content`;
  return { absence: `${request.method} ${withoutCredentials(request.url).href} was answered with ${answer}` };
}

export const notRepeated = (method: string): Blank => ({
  absence: `it answered a ${method}, which a browser does not repeat unasked. reloadPage() does`,
});
