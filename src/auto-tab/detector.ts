import type { Element } from "domhandler";
import { derived } from "../dom/nodes.ts";
import { driverChoices, driversFor, type Loaded } from "../drivers/choose.ts";
import type { DriverFactory } from "../drivers/driver.ts";
import { ScriptNeeded } from "../errors/errors.ts";
import { cssTest } from "../locate/css.ts";
import { governorsOf, governorsOfSubject } from "../scripts/governors.ts";
import type { Marking } from "../scripts/marks.ts";
import { unrunScripts } from "../scripts/page-scripts.ts";
import { describeMarking } from "../scripts/wording.ts";
import type { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import type { Page } from "../tab/page.ts";
import type { AutoSettings } from "../tab/settings.ts";
import type { Subject } from "../tab/tab.ts";
import { HandOverDriver } from "./hand-over-driver.ts";
import type { Journal } from "./journal.ts";
import { readScripts } from "./read-scripts.ts";
import { blankLimit, type Heeding, hookLimit, librariesOf, libraryLimit, type Site } from "./survey.ts";

/** A new object for each version of a document. */
const versionOf = (): object => ({});

/** Libraries stay when their scripts leave the page, so only a new one counts. */
const hasMore = (now: Loaded, before: Loaded): boolean =>
  Boolean((now.htmx && !before.htmx) || (now.turbo && !before.turbo));

const heedingAllBut =
  (isIgnored: ((element: Element) => boolean) | undefined): Heeding =>
  (markings) =>
    markings.filter(({ element }) => !isIgnored?.(element));

/** Watches a simulated tab for where the simulation ends, and throws `ScriptNeeded` there. */
export class Detector {
  readonly #tab: SimulatedTab;
  readonly #auto: AutoSettings;
  readonly #journal: Journal;
  readonly #heeded: Heeding;
  /** What is known of the present page. */
  #known:
    | { readonly site: Site; readonly libraries: Loaded; readonly limit: string | undefined; version?: object }
    | undefined;

  constructor(tab: SimulatedTab, auto: AutoSettings, journal: Journal) {
    const isIgnored = auto.ignore === undefined ? undefined : cssTest(auto.ignore);
    this.#tab = tab;
    this.#auto = auto;
    this.#journal = journal;
    this.#heeded = heedingAllBut(isIgnored);
    tab.selectDriversWith((page) => this.#selectDrivers(page));
  }

  /** Whether the page has a script that did not run. */
  get hasUnrunScripts(): boolean {
    const { page } = this.#tab;
    return page !== undefined && unrunScripts(page).length > 0;
  }

  /** Checks the page as a whole, as it now is. */
  async checkPage(): Promise<void> {
    const known = this.#known;
    if (!known || known.site.page !== this.#tab.page) return;
    if (known.limit) throw new ScriptNeeded(known.limit);
    const { page } = known.site;
    const version = derived(page.document, versionOf);
    if (version === known.version) return;
    const { latest } = this.#journal;
    latest.hasUnrunScripts ||= this.hasUnrunScripts;
    // What a swap brings may have scripts of its own.
    const added = await this.#survey(page);
    const site = { ...added, scripts: [...known.site.scripts, ...added.scripts] };
    const limit =
      libraryLimit(site) ??
      (hasMore(librariesOf(site), known.libraries)
        ? "A swap has brought a library that the page did not load"
        : undefined) ??
      (latest.obstacle ? undefined : hookLimit(site)) ??
      blankLimit(site);
    if (limit) throw new ScriptNeeded(limit);
    known.version = version;
  }

  checkTarget(element: Element): void {
    const { page } = this.#tab;
    if (page) this.#refuse(governorsOf(page, [element], ["visibility", "state"]), "the element");
  }

  checkSubject(subject: Subject): void {
    const { page } = this.#tab;
    if (page) this.#refuse(governorsOfSubject(page, subject), "what the page shows");
  }

  #refuse(governors: readonly Marking[], what: string): void {
    const [first] = this.#heeded(governors);
    if (first) throw new ScriptNeeded(`A script has a say in ${what}: ${describeMarking(first)}`);
  }

  async #survey(page: Page): Promise<Site> {
    const { settings, client } = this.#tab;
    return {
      page,
      settings,
      auto: this.#auto,
      heeded: this.#heeded,
      scripts: await readScripts(page, settings, client),
    };
  }

  /** A page that is beyond the simulation gets no driver, so that nothing is sent from it. */
  async #selectDrivers(page: Page): Promise<readonly DriverFactory[]> {
    const { settings, client } = this.#tab;
    const site = await this.#survey(page);
    const libraries = librariesOf(site);
    const limit = libraryLimit(site) ?? hookLimit(site);
    const arrive: DriverFactory = () => {
      this.#known = { site, libraries, limit };
      this.#journal.loaded(page);
      this.#journal.latest.hasUnrunScripts ||= unrunScripts(page).length > 0;
      return {};
    };
    if (limit) return [arrive];
    const first: DriverFactory = (host) => new HandOverDriver(host, site);
    return [arrive, ...(await driversFor(driverChoices(libraries), page, settings, client, first))];
  }
}
