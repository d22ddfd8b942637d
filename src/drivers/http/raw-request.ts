import { types } from "node:util";
import type { BrowsingContext } from "../../default-actions/browsing-context.ts";
import { aString, checked, checkedOptions, type Rules, rule } from "../../errors/arguments.ts";
import { NavigationError } from "../../errors/errors.ts";
import { checkedHeaders, someHeaders } from "../../net/header-option.ts";
import type { RequestBody } from "../../net/messages.ts";
import { addressUrl, anAddress } from "../../net/targets/address.ts";
import { withoutCredentials } from "../../net/urls.ts";
import type { HttpEscapeHatch, RawRequestOptions } from "../../tab/escape-hatch.ts";
import { type Page, requestFrom } from "../../tab/page.ts";

const isSearchParams = (value: unknown): value is URLSearchParams =>
  Object.prototype.toString.call(value) === "[object URLSearchParams]";

const RULES: Rules<RawRequestOptions> = {
  method: rule("an HTTP method", (value) => aString.accepts(value) && /^[a-z-]+$/i.test(value as string)),
  headers: someHeaders,
  body: rule(
    "a string, bytes or URLSearchParams",
    (value) => aString.accepts(value) || types.isUint8Array(value) || isSearchParams(value),
  ),
};

function bodyOf(body: RawRequestOptions["body"]): RequestBody | undefined {
  if (body === undefined) return undefined;
  if (isSearchParams(body)) return { type: "application/x-www-form-urlencoded", bytes: Buffer.from(body.toString()) };
  return { type: typeof body === "string" ? "text/plain;charset=UTF-8" : undefined, bytes: Buffer.from(body) };
}

/** The escape hatch of a static page, or of a tab that has no page. */
export function httpEscapeHatch(
  context: Pick<BrowsingContext, "client" | "navigate" | "settings">,
  page: Page | undefined,
): HttpEscapeHatch {
  return {
    kind: "http",
    jar: context.client.jar,
    async request(path, given) {
      const options = checkedOptions<RawRequestOptions>("request()", given, RULES);
      const url = addressUrl(context.settings, checked("The path", path, anAddress));
      const body = bodyOf(options.body);
      const method = options.method?.toUpperCase() ?? (body ? "POST" : "GET");
      const base = page ? requestFrom(page, url) : { url };
      const response = await context.navigate({ ...base, method, body, headers: checkedHeaders(options.headers) });
      if (!response)
        throw new NavigationError(
          `${method} ${withoutCredentials(url).href} has no response: it led to a fragment or to another origin.`,
        );
      return {
        url: response.request.url.href,
        status: response.status,
        headers: response.headers,
        body: response.body.toString(),
      };
    },
  };
}
