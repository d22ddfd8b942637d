import type { NetworkSettings } from "./settings.ts";
import { isHttp } from "./urls.ts";

/** An origin, or with `isWildcard` those of all its subdomains. */
export interface OriginPattern {
  readonly url: URL;
  readonly isWildcard: boolean;
}

function fits({ url: pattern, isWildcard }: OriginPattern, url: URL): boolean {
  if (!isWildcard) return url.origin === pattern.origin;
  return (
    url.protocol === pattern.protocol && url.port === pattern.port && url.hostname.endsWith(`.${pattern.hostname}`)
  );
}

/** Whether the target answers at `url`: on its own origin, or on one of its aliases. */
export const isOfTarget = ({ target, aliases }: NetworkSettings, url: URL): boolean =>
  url.origin === target.base.origin || aliases.some((alias) => fits(alias, url));

/** Whether a session may send requests to `url`. */
export const isAllowed = (settings: NetworkSettings, url: URL): boolean =>
  isHttp(url) && (isOfTarget(settings, url) || settings.allowedOrigins.has(url.origin));
