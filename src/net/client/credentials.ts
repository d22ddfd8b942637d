import type { CookieJar } from "tough-cookie";

const CREDENTIAL_HEADER = /authorization|token|key|secret/;
/** Bounds the memory of a long session whose cookie changes with every response. */
const MAX_KEPT = 100;

/** Adds `value` as the newest, and forgets the oldest if there are too many. */
function remember(values: Set<string>, value: string): void {
  values.delete(value);
  values.add(value);
  if (values.size > MAX_KEPT) values.delete(values.values().next().value as string);
}

/** What proves who a visitor is. */
export interface Credentials {
  /** As `name=value`. */
  readonly cookies: readonly string[];
  /** The values of headers. */
  readonly authorizations: readonly string[];
}

/** What a session has sent to prove who it is. A page may echo a cookie that has since been replaced. */
export class CredentialLog {
  readonly #cookieHeaders = new Set<string>();
  readonly #authorizations = new Set<string>();

  note(headers: Readonly<Record<string, string>>): void {
    for (const name in headers) {
      if (name === "cookie") remember(this.#cookieHeaders, headers[name] as string);
      else if (CREDENTIAL_HEADER.test(name)) remember(this.#authorizations, headers[name] as string);
    }
  }

  /** What has been sent, with the cookies that wait in `jar`. */
  list(jar: CookieJar): Credentials {
    const waiting = jar.serializeSync()?.cookies.map(({ key = "", value = "" }) => `${key}=${value}`) ?? [];
    const sent = [...this.#cookieHeaders].flatMap((header) => header.split(/;\s*/));
    return { cookies: [...new Set([...waiting, ...sent])], authorizations: [...this.#authorizations] };
  }
}
