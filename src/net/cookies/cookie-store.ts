import {
  type Callback,
  type Cookie,
  domainMatch,
  type ErrorCallback,
  type Nullable,
  pathMatch,
  Store,
} from "tough-cookie";

/** Answers in both of the ways that a store may be asked. */
function answer<Result>(
  result: Result,
  callback: ((error: null, result: Result) => void) | undefined,
): Promise<Result> {
  callback?.(null, result);
  return Promise.resolve(result);
}

const isNamed = (cookie: Cookie, domain: Nullable<string>, path: Nullable<string>, key: Nullable<string>): boolean =>
  cookie.key === key && cookie.domain === domain && cookie.path === path;

/** Whether the cookie belongs to this canonical host. */
export const isForHost = ({ domain, hostOnly }: Cookie, host: string): boolean =>
  domain === host || (!hostOnly && domainMatch(host, domain, false) === true);

/**
 * A jar's cookies, oldest first. It differs from tough-cookie's own store where browsers do: a host's cookie and a
 * `Domain` cookie of the same name are two cookies, so that one neither replaces nor deletes the other.
 */
export class CookieStore extends Store {
  override synchronous = true;
  #cookies: Cookie[] = [];

  /** Those that have not expired. */
  current(): Cookie[] {
    const now = Date.now();
    this.#remove((cookie) => (cookie.expiryTime() ?? Infinity) <= now);
    return this.#cookies;
  }

  /** Adds a cookie in place of its equivalent. Chromium counts it as new only if its value is. */
  put(cookie: Cookie): void {
    const cookies = this.current();
    const { domain, path, key, hostOnly } = cookie;
    const old = cookies.find((each) => isNamed(each, domain, path, key) && !each.hostOnly === !hostOnly);
    if (old?.value === cookie.value) {
      Object.assign(cookie, { creation: old.creation, creationIndex: old.creationIndex });
      this.#cookies = cookies.map((each) => (each === old ? cookie : each));
    } else {
      this.#cookies = [...cookies.filter((each) => each !== old), cookie];
    }
  }

  override findCookie(
    domain: Nullable<string>,
    path: Nullable<string>,
    key: Nullable<string>,
    callback?: Callback<Cookie | undefined>,
  ): Promise<Cookie | undefined> {
    return answer(
      this.current().find((cookie) => isNamed(cookie, domain, path, key)),
      callback,
    );
  }

  override findCookies(
    domain: Nullable<string>,
    path: Nullable<string>,
    _allowSpecialUseDomain?: boolean,
    callback?: Callback<Cookie[]>,
  ): Promise<Cookie[]> {
    const fits = (cookie: Cookie): boolean =>
      isForHost(cookie, domain ?? "") && (!path || pathMatch(path, cookie.path ?? "/"));
    return answer(this.current().filter(fits), callback);
  }

  override getAllCookies(callback?: Callback<Cookie[]>): Promise<Cookie[]> {
    return answer([...this.current()], callback);
  }

  override putCookie(cookie: Cookie, callback?: ErrorCallback): Promise<void> {
    return answer(this.put(cookie), callback);
  }

  override updateCookie(_old: Cookie, cookie: Cookie, callback?: ErrorCallback): Promise<void> {
    return this.putCookie(cookie, callback);
  }

  override removeCookie(
    domain: Nullable<string>,
    path: Nullable<string>,
    key: Nullable<string>,
    callback?: ErrorCallback,
  ): Promise<void> {
    return answer(
      this.#remove((cookie) => isNamed(cookie, domain, path, key)),
      callback,
    );
  }

  override removeCookies(domain: string, path: Nullable<string>, callback?: ErrorCallback): Promise<void> {
    return answer(
      this.#remove((cookie) => cookie.domain === domain && (!path || cookie.path === path)),
      callback,
    );
  }

  override removeAllCookies(callback?: ErrorCallback): Promise<void> {
    return answer(
      this.#remove(() => true),
      callback,
    );
  }

  #remove(isUnwanted: (cookie: Cookie) => boolean): void {
    this.#cookies = this.#cookies.filter((cookie) => !isUnwanted(cookie));
  }
}
