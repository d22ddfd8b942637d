import type { ConsoleMessage } from "playwright-core";
import { clip, list } from "../errors/wording.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import { stubOptionFor } from "../net/origins.ts";

const MAX_KEPT = 100;
const MAX_QUOTED_LINES = 3;
const MAX_LINE = 200;

const withoutQuery = (address: string): string => address.replace(/[?#].*/s, "");

/** What has gone wrong on a page without failing a step. A later failure tells of it, and so does the trace. */
export class Diagnostics {
  readonly #recorder: NetworkRecorder | undefined;
  readonly #blocked = new Set<string>();
  readonly #failed = new Map<string, string>();
  readonly #logged = new Set<string>();
  #lastFault: string | undefined;

  constructor(recorder: NetworkRecorder | undefined) {
    this.#recorder = recorder;
  }

  /** As sentences for a failure. */
  get caveats(): string[] {
    const logged = [...this.#logged];
    const earlier = logged.length > MAX_QUOTED_LINES ? `, after ${logged.length - MAX_QUOTED_LINES} more` : "";
    const [first = ""] = this.#blocked;
    const example = [...this.#blocked].find((address) => /\.(m?js|css)$/.test(address)) ?? first;
    return [
      this.#lastFault,
      logged.length > 0 && `The page's console has errors: ${logged.slice(-MAX_QUOTED_LINES).join(", ")}${earlier}.`,
      this.#failed.size > 0 && `Did not load: ${list([...this.#failed], ([address, why]) => `${address} (${why})`)}.`,
      this.#blocked.size > 0 &&
        `Blocked, as outside the session's origins: ${list([...this.#blocked], String)}. Serve it from the disk with ${stubOptionFor(example)}, or add its origin to allowedOrigins.`,
    ].filter((caveat) => typeof caveat === "string");
  }

  /** The tab is on its way to another page. */
  clear(): void {
    for (const kept of [this.#blocked, this.#failed, this.#logged]) kept.clear();
    this.#lastFault = undefined;
  }

  fault({ message }: Error): void {
    this.#lastFault = message;
  }

  blocked(address: string): void {
    if (this.#blocked.size >= MAX_KEPT || this.#blocked.has(withoutQuery(address))) return;
    this.#blocked.add(withoutQuery(address));
    this.#recorder?.problem(`Blocked: ${withoutQuery(address)}`);
  }

  /** A script or a sheet. Only the first reason counts: a browser also aborts what the server has refused. */
  failed(address: string, why: string): void {
    const shown = withoutQuery(address);
    if (this.#failed.size >= MAX_KEPT || this.#failed.has(shown) || this.#blocked.has(shown)) return;
    this.#failed.set(shown, why);
    this.#recorder?.problem(`Did not load: ${shown} (${why})`);
  }

  /** The browser's own errors count too, such as a script that a policy forbids. Failed requests are told better elsewhere. */
  logged(message: ConsoleMessage): void {
    const text = message.text();
    if (message.type() !== "error" || text.startsWith("Failed to load resource")) return;
    this.#recorder?.problem("console.error", text);
    this.#logged.add(JSON.stringify(clip(text, MAX_LINE)));
    if (this.#logged.size > MAX_KEPT) this.#logged.delete([...this.#logged][0] as string);
  }
}
