import type { Element } from "domhandler";
import { tagOf } from "../../../../dom/describe.ts";
import { metaContents } from "../../../../dom/metadata.ts";
import { closest, parentElement } from "../../../../dom/walk.ts";
import { ElementError, messageOf } from "../../../../errors/errors.ts";
import { HTMX_EXTENSIONS } from "../../../../scripts/libraries.ts";
import { INDICATOR_DEFAULTS } from "../../indicators.ts";
import { refuseScript } from "../../inline-script.ts";
import type { Runtime } from "../../runtime.ts";
import { findElements } from "../../selectors.ts";
import { dataName, spelling } from "../../spelling.ts";
import { surroundingsOf } from "../../surroundings.ts";

/** A rule of `responseHandling`. */
export interface StatusRule {
  readonly code?: string;
  readonly swap?: boolean;
  readonly error?: boolean;
  readonly ignoreTitle?: boolean;
  readonly select?: string;
  readonly target?: string;
  readonly swapOverride?: string;
}

/** The settings that change what is sent or shown. */
const DEFAULTS = {
  ...INDICATOR_DEFAULTS,
  includeIndicatorStyles: true,
  allowEval: true,
  allowNestedOobSwaps: true,
  defaultSettleDelay: 20,
  defaultSwapDelay: 0,
  defaultSwapStyle: "innerHTML",
  disableInheritance: false,
  getCacheBusterParam: false,
  historyCacheSize: 10,
  historyEnabled: true,
  historyRestoreAsHxRequest: true,
  ignoreTitle: false,
  methodsThatUseUrlParams: ["get", "delete"],
  refreshOnHistoryMiss: false,
  reportValidityOfForms: false,
  responseHandling: [{ code: "204" }, { code: "[23]..", swap: true }, { code: "[45]..", error: true }] as StatusRule[],
  responseTargetPrefersExisting: false,
  responseTargetPrefersRetargetHeader: true,
  responseTargetUnsetsError: true,
};

export function readJson(text: string, where: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new ElementError(`htmx cannot read ${where}, which is not valid JSON: ${messageOf(error)}`);
  }
}

/** An empty attribute counts as none. */
export const own = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] || attribs[dataName(name)] || undefined;

const NO_EXTENSIONS: ReadonlySet<string> = new Set();
const NONE: readonly never[] = [];

/** The elements in which to look for an attribute that `element` may inherit. */
function carriersOf(element: Element, name: string): readonly Element[] {
  const { carriers, names } = surroundingsOf(element);
  return names.has(name) ? carriers : NONE;
}

const lists = (list: string | undefined, name: string): boolean =>
  list === "*" || list?.split(" ").includes(name) === true;

/** How htmx 2 reads a page: its settings, and attributes that are inherited unless they are told not to be. */
export class Attributes {
  readonly config: Readonly<typeof DEFAULTS>;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    const [meta] = metaContents(runtime.document, "name", "htmx-config");
    this.#runtime = runtime;
    const { config } = runtime.settings;
    this.config =
      meta || config ? { ...DEFAULTS, ...(meta && readJson(meta, '<meta name="htmx-config">')), ...config } : DEFAULTS;
  }

  inherited(element: Element, name: string): string | undefined {
    for (const at of carriersOf(element, name)) {
      const isAncestor = at !== element;
      if (isAncestor && this.config.disableInheritance && !lists(own(at, "hx-inherit"), name)) continue;
      if (isAncestor && !this.config.disableInheritance && lists(own(at, "hx-disinherit"), name)) return undefined;
      const value = own(at, name);
      if (value) return value === "unset" ? undefined : value;
    }
    return undefined;
  }

  /** What an inherited selector finds from `element`. `this` is the element that has the attribute. */
  elements(element: Element, name: string, selector = this.inherited(element, name)): Element[] {
    if (selector === undefined) return [];
    if (selector === "this") return [closest(element, (each) => own(each, name) !== undefined) ?? element];
    const found = findElements(this.#runtime, element, selector);
    const heir =
      /(^|,)\s*inherit\s*($|,)/.test(selector) &&
      closest(parentElement(element), (each) => spelling(each, name) !== undefined);
    return heir ? [...found, ...this.elements(heir, name)] : found;
  }

  /** The JSON of an attribute, merged with that of the ancestors. The nearest wins, and `given` before all. */
  values(element: Element, name: string, given: Record<string, unknown> = {}): Record<string, unknown> {
    const carriers = carriersOf(element, name);
    if (carriers.length === 0) return given;
    const values = new Map(Object.entries(given));
    for (const at of carriers) {
      const text = own(at, name)?.trim();
      // It stops the search. For headers htmx still has those that it has found.
      if (text === "unset") return name === "hx-headers" ? Object.fromEntries(values) : {};
      if (text === undefined) continue;
      if (name === "hx-vars" || /^(js|javascript):/.test(text)) {
        if (this.config.allowEval) refuseScript(this.#runtime, at, `${name}="${text}"`);
        continue;
      }
      const parsed = readJson(text.startsWith("{") ? text : `{${text}}`, `the ${name} of ${tagOf(at)}`);
      for (const [key, value] of Object.entries(parsed)) values.set(key, values.get(key) ?? value);
    }
    return Object.fromEntries(values);
  }

  /** The extensions that `hx-ext` turns on for an element. */
  extensions(element: Element): ReadonlySet<string> {
    const carriers = carriersOf(element, "hx-ext");
    if (carriers.length === 0) return NO_EXTENSIONS;
    const [names, ignored] = [new Set<string>(), new Set<string>()];
    for (const name of carriers.flatMap((at) => own(at, "hx-ext")?.replaceAll(" ", "").split(",") ?? [])) {
      if (name.startsWith("ignore:")) ignored.add(name.slice("ignore:".length));
      else if (name && !ignored.has(name)) names.add(name);
    }
    return names;
  }

  /** Fails the step if an extension that is not simulated has a say in an element's request. */
  checkExtensions(element: Element): void {
    for (const name of this.extensions(element))
      if (!HTMX_EXTENSIONS[2].has(name)) refuseScript(this.#runtime, element, `the extension "${name}"`);
  }
}
