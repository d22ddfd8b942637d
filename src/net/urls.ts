/** `text` as a URL, if it is one. */
export function parseUrl(text: string, base?: URL): URL | undefined {
  try {
    const url = new URL(text, base?.href);
    // Chromium escapes these in a path, and Node does not.
    if (/[\^|]/.test(text) && isHttp(url)) url.pathname = url.pathname.replace(/[\^|]/g, encodeURIComponent);
    return url;
  } catch {
    return undefined;
  }
}

export const isHttp = ({ protocol }: URL): boolean => protocol === "http:" || protocol === "https:";

/** The fragment with its `#`. Unlike `hash`, it tells an empty fragment from none. */
export function urlFragment({ href }: URL): string {
  const start = href.indexOf("#");
  return start < 0 ? "" : href.slice(start);
}

export const withoutFragment = ({ href }: URL): string => href.split("#", 1)[0] as string;

/** Path and query as the request line has them, a bare `?` included. */
export function requestTarget(url: URL): string {
  return url.pathname + (url.search || (withoutFragment(url).endsWith("?") ? "?" : ""));
}

/** The URL without user name and password. */
export function withoutCredentials(url: URL): URL {
  if (!url.username && !url.password) return url;
  return Object.assign(new URL(url.href), { username: "", password: "" });
}

/** Whether browsers treat the URL as secure: https, or a loopback host. */
export const isTrustworthy = ({ protocol, hostname }: URL): boolean =>
  protocol === "https:" || /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost\.?)$/.test(hostname);
