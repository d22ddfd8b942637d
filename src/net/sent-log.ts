import { setNewest } from "../support/objects.ts";

/** These bound the memory of a long session. */
const MAX_KEPT = 100;
const MAX_BODY_BYTES = 64 * 1024;

interface Sent {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  /** Its start. */
  readonly body: Buffer | undefined;
}

/** The latest of what a session has sent. A page may echo it long after, so it is kept for the masking of secrets. */
export class SentLog {
  /** The different Cookie headers, oldest first. */
  readonly cookies = new Map<string, true>();
  readonly #requests: Sent[] = [];

  note(url: URL, headers: Readonly<Record<string, string>>, whole?: Buffer): void {
    if (headers.cookie) setNewest(this.cookies, headers.cookie, true, MAX_KEPT);
    const body = whole && whole.length > MAX_BODY_BYTES ? Buffer.from(whole.subarray(0, MAX_BODY_BYTES)) : whole;
    if (this.#requests.push({ url, headers, body }) > MAX_KEPT) this.#requests.shift();
  }

  /** The requests since the last call. */
  take(): Sent[] {
    return this.#requests.splice(0);
  }
}
