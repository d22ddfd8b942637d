import type { ResponseHeaders } from "./messages.ts";

/** What has made a request, as far as its headers tell. */
export function senderOf(headers: ResponseHeaders): "htmx" | "Turbo" | "page" | undefined {
  if (headers["hx-request"] || headers["hx-history-restore-request"]) return "htmx";
  if (headers["x-turbo-request-id"]) return "Turbo";
  // An insecure origin gets no Sec-Fetch headers, and the request of a download link has no Accept.
  const isNavigation =
    headers["sec-fetch-mode"] === "navigate" || headers["upgrade-insecure-requests"] || !headers.accept;
  return isNavigation ? "page" : undefined;
}
