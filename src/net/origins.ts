import type { NetworkSettings } from "./settings.ts";
import type { InProcessApp } from "./targets/target.ts";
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

/** A prefix ends where a segment of the path does, so "/lib" stands for "/lib/a.js" and not for "/library". */
const isUnder = ({ origin, pathname }: URL, prefix: URL): boolean =>
  origin === prefix.origin &&
  (pathname === prefix.pathname || pathname.startsWith(prefix.pathname.replace(/\/?$/, "/")));

const stubAt = ({ stubs }: NetworkSettings, url: URL): InProcessApp | undefined =>
  stubs.find(({ prefix }) => isUnder(url, prefix))?.app;

/** Whether the target answers at `url`: on its own origin, or on one of its aliases. */
export const isOfTarget = (settings: NetworkSettings, url: URL): boolean =>
  (url.origin === settings.target.base.origin || settings.aliases.some((alias) => fits(alias, url))) &&
  !stubAt(settings, url);

/** The app in this process that answers at `url`, if one does. */
export const appAt = (settings: NetworkSettings, url: URL): InProcessApp | undefined =>
  isOfTarget(settings, url) ? settings.target.app : stubAt(settings, url);

/** Whether a session may send requests to `url`. */
export const isAllowed = (settings: NetworkSettings, url: URL): boolean =>
  isHttp(url) && (isOfTarget(settings, url) || settings.allowedOrigins.has(url.origin) || !!stubAt(settings, url));

/** The option that would serve a file from the disk, as a message prints it. */
export const stubOptionFor = (address: string): string =>
  `stubs: { ${JSON.stringify(address.replace(/[?#].*/s, ""))}: { file: "…" } }`;
