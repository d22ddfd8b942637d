import type { Element } from "domhandler";
import { metaContents } from "../../../../dom/metadata.ts";
import { closest, parentElement } from "../../../../dom/walk.ts";
import { ElementError, messageOf } from "../../../../errors/errors.ts";
import { quote } from "../../../../errors/wording.ts";
import { isPlainObject, parseJson, remembering } from "../../../../support/objects.ts";
import { INDICATOR_DEFAULTS } from "../../indicators.ts";
import { refuseScript } from "../../inline-script.ts";
import type { Runtime } from "../../runtime.ts";
import { attribute } from "../../spelling.ts";
import { surroundingsOf } from "../../surroundings.ts";
import { findElements } from "./selectors.ts";

export type Options = Record<string, unknown>;

/** The settings that change what is sent or shown. */
const DEFAULTS = {
  ...INDICATOR_DEFAULTS,
  includeIndicatorCSS: true,
  allowEmptySwapAfterOOB: false,
  defaultSettleDelay: 1,
  defaultSwap: "innerHTML",
  history: true as boolean | "reload",
  implicitInheritance: false,
  metaCharacter: ":",
  morphIgnore: [] as string[],
  morphScanLimit: 10,
  morphSkip: "[hx-morph-skip]",
  morphSkipChildren: "[hx-morph-skip-children]",
  noSwap: [204, 304] as (number | string)[],
  sse: {} as Options,
};

const QUOTED = `"[^"]*"|'[^']*'`;
const PAIR = new RegExp(
  String.raw`(${QUOTED}|[^\s,:]+)(?:\s*:\s*(${QUOTED}|<(?:(?!/>).)+/>|[^\s,]+))?(?![^\s,])`,
  "gs",
);

const unquoted = (text: string): string => text.replace(/^(["'])(.*)\1$|^<(.+)\/>$/s, "$2$3");

function merged(target: Options, source: Options): Options {
  for (const [key, value] of Object.entries(source).filter(
    ([name]) => !/^(__proto__|constructor|prototype)$/.test(name),
  )) {
    const old = target[key];
    target[key] = isPlainObject(old) && isPlainObject(value) ? merged({ ...old }, value) : value;
  }
  return target;
}

const asJsonIfItIs = (text: string): unknown => parseJson(text, text);

const readOptions = remembering((text): Options => {
  if (text.startsWith("{")) {
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new ElementError(`htmx cannot read ${quote(text)}, which is not valid JSON: ${messageOf(error)}`);
    }
  }
  return [...text.matchAll(PAIR)].reduce<Options>((options, [, key = "", value = "true"]) => {
    const path = key === unquoted(key) ? key.split(".") : [unquoted(key)];
    return merged(
      options,
      path.reduceRight((inner, name) => ({ [name]: inner }), asJsonIfItIs(unquoted(value).trim())) as Options,
    );
  }, {});
});

/** htmx 4's notation for options: JSON, or pairs such as `delay:1s once swap.style:'none'`. */
export const parseOptions = (text = ""): Readonly<Options> => readOptions(text);

type Spellings = readonly [plain: string, inherited: string, appended: string, both: string];

/** The names of an attribute with each of its suffixes, where `metaCharacter` stands for the colon. */
const spellingsWith = remembering((metaCharacter) =>
  remembering((name): Spellings => {
    const spelled = (suffix: string): string => (name + suffix).replaceAll(":", metaCharacter);
    return [spelled(""), spelled(":inherited"), spelled(":append"), spelled(":inherited:append")];
  }),
);

/** How htmx 4 reads a page: its settings, and attributes that are inherited only where they say `:inherited`. */
export class Attributes {
  readonly config: typeof DEFAULTS;
  readonly #runtime: Runtime;
  readonly #spellingsOf: (name: string) => Spellings;

  constructor(runtime: Runtime) {
    const [meta] = metaContents(runtime.document, "name", "htmx-config");
    this.#runtime = runtime;
    this.config = { ...DEFAULTS, ...parseOptions(meta), ...runtime.settings.config };
    this.#spellingsOf = spellingsWith(this.config.metaCharacter);
  }

  /** With `isImplicit`, an ancestor's attribute needs no `:inherited`. */
  value(element: Element, name: string, isImplicit = this.config.implicitInheritance): string | undefined {
    const declarations = this.#declarations(element, name, isImplicit);
    if (declarations.length < 2) return declarations[0]?.[1];
    const [nearest, ...appendedTo] = declarations.map(([, value]) => value);
    return appendedTo.some(Boolean)
      ? [...appendedTo.toReversed().filter(Boolean), nearest].join().replace(/[{}]/g, "")
      : nearest;
  }

  /** What an attribute's selector finds from `element`. `this` is each element that declares it so. */
  elements(element: Element, name: string, selector = this.value(element, name)): Element[] {
    if (!selector) return [];
    const declarations = /\bthis\b/.test(selector)
      ? this.#declarations(element, name, this.config.implicitInheritance)
      : [];
    const declaring = declarations
      .filter(([, value]) => value.split(/\s*[,:]\s*/).includes("this"))
      .map(([each]) => each);
    return findElements(this.#runtime, element, selector, declaring);
  }

  /** The values of `hx-vals` or `hx-headers`. */
  values(element: Element, name: string): Options {
    const text = this.value(element, name);
    return this.isScript(element, name, text) ? {} : parseOptions(text);
  }

  /** Whether a value is JavaScript. That fails the step, unless it is to be passed over. */
  isScript(element: Element, name: string, text: string | undefined): boolean {
    const isScript = /(^|,)(js|javascript):/.test(text ?? "");
    if (isScript) refuseScript(this.#runtime, element, `${name}="${text}"`);
    return isScript;
  }

  /** A name with the page's own character in the place of each colon. */
  spelled(name: string): string {
    return this.#spellingsOf(name)[0];
  }

  /** Whether `names` has an attribute, with any suffix. */
  isAmong(names: ReadonlySet<string>, name: string): boolean {
    return this.#spellingsOf(name).some((spelled) => names.has(spelled));
  }

  /** The nearest, and then those that it appends to. */
  #declarations(element: Element, written: string, isImplicit: boolean): [Element, string][] {
    if (!this.isAmong(surroundingsOf(element).names, written)) return [];
    const [plain, inherited, appended, both] = this.#spellingsOf(written);
    const bequeaths = (each: Element): boolean =>
      (attribute(each, isImplicit ? plain : inherited) ?? attribute(each, both)) !== undefined;
    const declarations: [Element, string][] = [];
    for (let at: Element | undefined = element; at; at = closest(parentElement(at), bequeaths)) {
      const value = attribute(at, plain) ?? attribute(at, inherited);
      if (value !== undefined) return [...declarations, [at, value]];
      const addition = attribute(at, appended) ?? attribute(at, both);
      if (addition !== undefined) declarations.push([at, addition]);
    }
    return declarations;
  }
}
