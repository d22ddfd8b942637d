import { rule } from "../../errors/arguments.ts";
import { NavigationError } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { isAllowed } from "../origins.ts";
import type { NetworkSettings } from "../settings.ts";
import { isHttp, parseUrl, withoutCredentials } from "../urls.ts";

export const anAddress = rule(
  "a path or a URL",
  (value) => typeof value === "string" || (typeof value === "object" && value !== null && "href" in value),
);

/** The path of the target's base URL, without a last slash: `""` for most. */
export const prefixOf = ({ target }: NetworkSettings): string => target.base.pathname.replace(/\/$/, "");

/** The URL of an address that a test typed. A path goes under the base URL's path, unless it already starts with it. */
export function addressUrl(settings: NetworkSettings, address: string | URL): URL {
  const text = String(address);
  const prefix = prefixOf(settings);
  const root = new URL(`${settings.target.base.origin}${prefix}/`);
  const asTyped = parseUrl(text, root);
  const lacksPrefix = /^\/(?![/\\])/.test(text) && !`${asTyped?.pathname}/`.startsWith(root.pathname);
  const url = lacksPrefix ? parseUrl(prefix + text, root) : asTyped;
  if (!url) throw new TypeError(`${quote(text)} is not a valid path or URL.`);
  if (isAllowed(settings, url)) return url;
  const remedy = isHttp(url)
    ? `Add ${quote(url.origin)} to allowedOrigins to go there.`
    : "Only http and https URLs are opened.";
  throw new NavigationError(`${withoutCredentials(url).href} is outside the session's origins. ${remedy}`);
}
