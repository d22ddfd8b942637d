import type { PageRequest, PageResponse } from "../net/messages.ts";
import { withoutCredentials, withoutFragment } from "../net/urls.ts";
import type { SavedField } from "./saved-fields.ts";

/** As many as browsers keep. */
const MAX_ENTRIES = 50;

/** One load of a document. The entries that its fragments and live patches add all share it. */
export interface PageLoad {
  request: PageRequest;
  /** The response, if going back may show it without asking again. */
  stored?: PageResponse | undefined;
  fields?: readonly SavedField[];
}

export interface HistoryEntry {
  url: URL;
  load: PageLoad;
  /** The driver's own note. */
  state?: unknown;
}

/** The list behind the back and forward buttons. */
export class History {
  #entries: HistoryEntry[] = [];
  #index = -1;

  get current(): HistoryEntry | undefined {
    return this.#entries[this.#index];
  }

  /** The entries that going back leads to, the oldest first. */
  get earlier(): readonly HistoryEntry[] {
    return this.#entries.slice(0, Math.max(0, this.#index));
  }

  /** The entry that is `offset` places after the current one. */
  peek(offset: number): HistoryEntry | undefined {
    return this.#entries[this.#index + offset];
  }

  add(entry: HistoryEntry, replace: boolean): void {
    if (replace && this.current) {
      this.#entries[this.#index] = entry;
      return;
    }
    this.#entries = [...this.#entries.slice(0, this.#index + 1), entry].slice(-MAX_ENTRIES);
    this.#index = this.#entries.length - 1;
  }

  dropStored(origin: string): void {
    for (const { url, load } of this.#entries) if (url.origin === origin) load.stored = undefined;
  }

  moveTo(entry: HistoryEntry): void {
    this.#index = this.#entries.indexOf(entry);
  }

  /** Moves to an entry that has been loaded again, by a request that ended as `final`. */
  revisit(entry: HistoryEntry, final: PageRequest): void {
    // After a redirect it is another document than that of its neighbours.
    if (final.url.href === entry.url.href) entry.load.request = final;
    else Object.assign(entry, { url: withoutCredentials(final.url), load: { request: final }, state: undefined });
    this.moveTo(entry);
  }
}

/** What a browser sends to load an entry again. */
export function requestOf({ url, load: { request } }: HistoryEntry): PageRequest {
  const isSamePage = withoutFragment(url) === withoutFragment(withoutCredentials(request.url));
  const again = { ...request, url, reload: false };
  return isSamePage ? again : { ...again, method: "GET", body: undefined };
}
