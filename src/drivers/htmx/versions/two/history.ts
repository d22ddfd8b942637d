import type { Element } from "domhandler";
import { cloneElement } from "../../../../dom/clone.ts";
import { titleOf } from "../../../../dom/metadata.ts";
import { setAttribute } from "../../../../dom/mutate.ts";
import { innerHtml } from "../../../../dom/serialize.ts";
import { descendants } from "../../../../dom/walk.ts";
import { memoized, setNewest } from "../../../../support/objects.ts";
import { requestFrom } from "../../../../tab/page.ts";
import { partOf, urlOf } from "../../../common/lookup.ts";
import { reading, textOfResponse } from "../../../common/responses.ts";
import { changeUrl, isHtmxEntry, leave } from "../../location.ts";
import { isHeldDisabled } from "../../requests.ts";
import { attribute, having } from "../../spelling.ts";
import { swap } from "./swap.ts";
import type { Two } from "./version.ts";

/** The saved markup by address, oldest first. */
type Cache = Map<string, { markup: string; title: string }>;

const AT_ONCE = { style: "innerHTML", delay: 0, settle: 0 };

/** htmx 2 keeps the markup of each page that it leaves, and puts that back. What was typed is not in it. */
export class History {
  readonly #two: Two;
  readonly #cache: Cache;
  /** The address of what the page shows. On a return it is no longer that of the tab. */
  #shown: URL;

  constructor(two: Two) {
    const { context, page } = two.runtime;
    this.#two = two;
    this.#shown = page.url;
    this.#cache = memoized(context.sessionStorage, "htmx-history-cache", () => new Map()) as Cache;
  }

  save(): void {
    const { runtime, attributes } = this.#two;
    const { document, context } = runtime;
    if (attributes.config.historyEnabled) context.historyState = { htmx: true };
    if (having(document, "hx-history").some((element) => attribute(element, "hx-history")?.toLowerCase() === "false"))
      return;
    const saved = { markup: markupOf(this.#root), title: titleOf(document) };
    setNewest(this.#cache, keyOf(this.#shown), saved, attributes.config.historyCacheSize);
  }

  change(address: string, replace: boolean): void {
    const { runtime, attributes } = this.#two;
    const path =
      attributes.config.getCacheBusterParam && !replace
        ? address.replace(/org\.htmx\.cache-buster=[^&]*&?/, "").replace(/[?&]$/, "")
        : address;
    this.#shown = urlOf(runtime.page, path);
    if (attributes.config.historyEnabled) changeUrl(runtime, path, replace);
  }

  restore(): void {
    const two = this.#two;
    const { runtime, attributes } = two;
    const { url } = runtime.page;
    if (!isHtmxEntry(runtime)) return;
    this.save();
    const root = this.#root;
    const show = (markup: string, title?: string): void => {
      swap(two, root, markup, AT_ONCE, { source: root, title, isRestoring: title === undefined });
      this.#shown = url;
      two.raise(partOf(runtime.document, "body"), "htmx:historyRestore");
    };
    const cached = this.#cache.get(keyOf(url));
    if (cached) return void show(cached.markup, cached.title);
    if (attributes.config.refreshOnHistoryMiss) return void leave(runtime);
    const headers = {
      ...(attributes.config.historyRestoreAsHxRequest && { "hx-request": "true" }),
      "hx-history-restore-request": "true",
      "hx-current-url": url.href,
    };
    runtime.scheduler.send(
      { ...requestFrom(runtime.page, url), headers },
      {
        answered: (response) => reading(response, () => response.status < 400 && show(textOfResponse(response))),
      },
    );
  }

  get #root(): Element {
    const { document } = this.#two.runtime;
    return having(document, "hx-history-elt")[0] ?? partOf(document, "body");
  }
}

const keyOf = ({ origin, pathname, search }: URL): string => origin + (pathname + search).replace(/\/+$/, "");

/** Less the `disabled` that a running request has set. */
function markupOf(root: Element): string {
  const held = descendants(root).map(isHeldDisabled);
  if (!held.includes(true)) return innerHtml(root);
  const copy = cloneElement(root);
  for (const element of descendants(copy).filter((_, index) => held[index]))
    setAttribute(element, "disabled", undefined);
  return innerHtml(copy);
}
