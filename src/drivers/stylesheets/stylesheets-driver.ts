import type { Element, ParentNode } from "domhandler";
import { Computed } from "../../css/computed.ts";
import { sheetOf } from "../../css/sheet.ts";
import { type Source, TreeSheets } from "../../css/tree-sheets.ts";
import { tagOf } from "../../dom/describe.ts";
import { invalidate } from "../../dom/mutate.ts";
import { derived, isQuirks, treeOf } from "../../dom/nodes.ts";
import type { StyleProperty, Styles } from "../../dom/style-properties.ts";
import { setStyles } from "../../dom/styles.ts";
import { childText } from "../../dom/text.ts";
import type { HttpClient } from "../../net/client/http-client.ts";
import { parseUrl, withoutFragment } from "../../net/urls.ts";
import { listOf, memoized } from "../../support/objects.ts";
import { baseUrlOf, type Page, resolveUrl } from "../../tab/page.ts";
import { isIgnoredSheet, type Settings, type StylesheetOptions } from "../../tab/settings.ts";
import type { Driver, DriverFactory } from "../driver.ts";
import { fetchSheet, isLostToBrowsers } from "./fetch-sheet.ts";
import { sheetOwners } from "./owners.ts";

/** The page's sheets, as far as they have come. */
interface Reading {
  readonly computed: Computed;
  readonly wanted: ReadonlyMap<string, URL>;
  readonly failure: unknown;
}

/** Loads the sheets that the page has at each moment, and answers for its styles. */
class StylesheetsDriver implements Driver, Styles {
  readonly #page: Page;
  readonly #settings: Settings;
  readonly #client: HttpClient;
  readonly #loaded = new Map<string, Source | { readonly error: unknown }>();

  constructor(page: Page, settings: Settings, client: HttpClient) {
    this.#page = page;
    this.#settings = settings;
    this.#client = client;
  }

  get isBusy(): boolean {
    return this.#reading.wanted.size > 0;
  }

  valueFor(element: Element, property: StyleProperty): string | undefined {
    return this.#reading.computed.valueFor(element, property);
  }

  blame(element: Element, property: StyleProperty): string | undefined {
    return this.#reading.computed.blame(element, property);
  }

  async load(): Promise<void> {
    while (this.isBusy && !this.#reading.failure) {
      const fetching = [...this.#reading.wanted].map(async ([key, url]) =>
        this.#loaded.set(
          key,
          await fetchSheet(url, this.#page, this.#settings, this.#client).catch((error: unknown) => ({ error })),
        ),
      );
      await Promise.all(fetching);
      invalidate(this.#page.document);
    }
  }

  /** Every step on a page that lacks a sheet fails, since none could tell what is visible. */
  async settle(): Promise<void> {
    await this.load();
    const { failure } = this.#reading;
    if (failure) throw failure;
  }

  get #reading(): Reading {
    return derived(this.#page.document, this.#read);
  }

  readonly #read = (): Reading => {
    const page = this.#page;
    const { viewport, stylesheets, auto } = this.#settings;
    const screen = { ...viewport, preferences: auto?.preferences };
    const { extra = [] } = stylesheets as StylesheetOptions;
    const wanted = new Map<string, URL>();
    const trees = new Map<ParentNode, TreeSheets>();
    let failure: unknown;

    const linked = (url: URL | undefined): Source | undefined => {
      if (!url || isIgnoredSheet(this.#settings, url)) return undefined;
      const key = withoutFragment(url);
      const loaded = this.#loaded.get(key);
      if (!loaded) wanted.set(key, url);
      else if (!("error" in loaded)) return loaded;
      else if (!auto?.detects.stylesheets || !isLostToBrowsers(loaded.error)) failure ??= loaded.error;
      else page.caveats.add(`The style sheet ${key} could not be had, so its rules do not apply.`);
      return undefined;
    };
    const add = (tree: ParentNode, source: Source | undefined): void => {
      if (source)
        memoized(
          trees,
          tree,
          () => new TreeSheets(screen, ({ address }, from) => linked(parseUrl(address, from.base))),
        ).add(source);
    };

    try {
      const base = baseUrlOf(page);
      for (const text of listOf(extra)) add(page.document, { sheet: sheetOf(text), name: "stylesheets.extra", base });
      for (const owner of sheetOwners(page.document, screen)) {
        const source =
          owner.name === "style"
            ? { sheet: sheetOf(childText(owner)), name: tagOf(owner), base }
            : linked(resolveUrl(page, owner.attribs.href as string));
        add(treeOf(owner), source && { ...source, owner });
      }
    } catch (error) {
      failure ??= error;
    }
    return { computed: new Computed({ trees, screen, isQuirks: isQuirks(page.document) }), wanted, failure };
  };
}

/** The sheets are loaded before any other driver starts, since those ask what is visible. */
export async function stylesheetsDriverFor(page: Page, settings: Settings, client: HttpClient): Promise<DriverFactory> {
  const driver = new StylesheetsDriver(page, settings, client);
  setStyles(page.document, driver);
  invalidate(page.document);
  await driver.load();
  return () => driver;
}
