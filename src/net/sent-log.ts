import { memoized, setNewest } from "../support/objects.ts";

/** These bound the memory of a long session. */
const MAX_VALUES = 100;
const MAX_BODIES = 20;
const MAX_BODY_BYTES = 64 * 1024;

/** The latest of what a session has sent. A page may echo it long after, so it is kept for the masking of secrets. */
export class SentLog {
  /** The different values of each header, oldest first. */
  readonly headers = new Map<string, Map<string, true>>();
  readonly #queries = new Map<string, true>();
  #bodies: Buffer[] = [];

  note({ search }: URL, headers: Readonly<Record<string, string>>, body?: Buffer): void {
    for (const name in headers) {
      const values = memoized(this.headers, name, () => new Map());
      if (!values.has(headers[name] as string)) setNewest(values, headers[name] as string, true, MAX_VALUES);
    }
    if (search) setNewest(this.#queries, search, true, MAX_VALUES);
    if (!body?.length) return;
    const start = body.length > MAX_BODY_BYTES ? Buffer.from(body.subarray(0, MAX_BODY_BYTES)) : body;
    if (this.#bodies.push(start) > MAX_BODIES) this.#bodies.shift();
  }

  /** The queries, and the starts of the bodies, since the last call. */
  takeTexts(): string[] {
    const texts = [...this.#queries.keys(), ...this.#bodies.map((body) => `?${body}`)];
    this.#queries.clear();
    this.#bodies = [];
    return texts;
  }
}
