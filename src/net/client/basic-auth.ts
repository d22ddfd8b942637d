import { unescape as percentDecode } from "node:querystring";
import type { RawResponse } from "../messages.ts";
import { headerOf } from "../messages.ts";

interface Login {
  readonly header: string;
  /** The folders whose requests carry it unasked. */
  readonly folders: Set<string>;
}

const folderOf = ({ pathname }: URL): string => pathname.replace(/[^/]*$/, "");

/** The Authorization header for the user name and password in a URL, if it has any. */
export const basicHeader = ({ username, password }: URL): string | undefined =>
  username || password
    ? `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString("base64")}`
    : undefined;

/** The credentials that addresses have held, which a browser keeps for their origins. */
export class BasicAuth {
  readonly #logins = new Map<string, Login>();

  headerFor(url: URL): string | undefined {
    const login = this.#logins.get(url.origin);
    const isCovered = login && [...login.folders].some((folder) => url.pathname.startsWith(folder));
    return basicHeader(url) ?? (isCovered ? login.header : undefined);
  }

  /** Learns from a response. Gives whether the request is to be sent again, now with credentials. */
  learn(url: URL, sent: string | undefined, response: RawResponse): boolean {
    const login = this.#logins.get(url.origin);
    const own = basicHeader(url);
    if (response.status !== 401) {
      if (own && own === login?.header) login.folders.add(folderOf(url));
      else if (own) this.#logins.set(url.origin, { header: own, folders: new Set([folderOf(url)]) });
      return false;
    }
    if (!login || !/(^|,)\s*basic\b/i.test(headerOf(response, "www-authenticate") ?? "")) return false;
    if (sent === undefined) login.folders.add(folderOf(url));
    else if (sent === login.header) this.forget(url);
    return sent === undefined;
  }

  forget({ origin }: URL): void {
    this.#logins.delete(origin);
  }
}
