// A style sheet, cut down to the declarations that can hide something.

import { string, url } from "css-tree/utils";
import type { StyleProperty } from "../dom/style-properties.ts";
import { isCssWide, PROPERTIES } from "../dom/style-properties.ts";
import { addTo, memoized } from "../support/objects.ts";
import { Condition } from "./condition.ts";
import { CHECK } from "./limits.ts";
import { accepted, hasVariable, isCustom, isFollowed, keywordsOf } from "./properties.ts";
import { SelectorList } from "./selectors.ts";
import { type Block, type Listener, readContents } from "./syntax.ts";
import { type Component, componentsOf, isComma, joined, splitAt, T, Tokens } from "./tokens.ts";

/** How much text the compiled sheets of a process may stand for, with an allowance for each sheet and declaration. */
const CACHED_CHARACTERS = 32 * 1024 * 1024;

export interface Scope {
  /** Without it, the root is the parent of the sheet's element. */
  readonly start: SelectorList | undefined;
  readonly end: SelectorList | undefined;
  readonly outer: Scope | undefined;
}

/** The rules around a declaration. */
export interface Place {
  readonly selectors?: SelectorList;
  readonly condition?: Condition | undefined;
  /** Each name of the layer's path follows a dot. Empty outside layers. */
  readonly layer: string;
  readonly scope?: Scope;
}

export interface Declaration {
  readonly place: Place;
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
  readonly order: number;
}

export interface Import extends Place {
  readonly address: string;
}

/** What `@property` says of a custom property. */
export interface Registration {
  inherits?: boolean;
  initial?: string;
}

export interface Candidate {
  /** Of the selector, in its rule's list. */
  readonly position: number;
  readonly declaration: Declaration;
}

/** The followed properties are looked up together, and each custom property by itself. */
export const groupOf = (property: string): string => (isCustom(property) ? property : "");

let anonymousLayers = 0;

const layerIn = (outer: string, name: string): string => `${outer}.${name.trim() || `(${++anonymousLayers})`}`;

function isLayerName(name: string): boolean {
  CHECK.layerName(name.length);
  return /^[\w\u0080-\uffff\\-]+(\.[\w\u0080-\uffff\\-]+)*$/.test(name);
}

function addressIn({ type, word, text, children }: Component): string | undefined {
  if (type === T.String) return string.decode(text);
  if (type === T.Url) return url.decode(text);
  return word === "url(" && children?.[0] ? addressIn(children[0]) : undefined;
}

function importOf(prelude: string): Import | undefined {
  const [first, ...rest] = componentsOf(prelude);
  const address = first && addressIn(first);
  const layer = /^layer\(?$/.test(rest[0]?.word ?? "") ? layerIn("", rest.shift()?.inner ?? "") : "";
  const supports = rest[0]?.word === "supports(" ? new Condition("supports", `(${rest.shift()?.inner})`) : undefined;
  return address ? { address, layer, condition: new Condition("media", joined(rest), supports) } : undefined;
}

function scopeOf(prelude: string, { selectors, scope: outer }: Place): Scope {
  const [[start] = [], [end] = []] = splitAt(componentsOf(prelude), ({ word }) => word === "to");
  return {
    start: start && new SelectorList(start.inner, selectors),
    end: end && new SelectorList(end.inner, "scope"),
    outer,
  };
}

export class Sheet {
  /** Its imports and the places where it names a layer, in their order. */
  readonly preliminaries: (Import | Place)[] = [];
  readonly registrations = new Map<string, Registration>();
  readonly #declarations = new Map<string, Declaration[]>();
  readonly #indexes = new Map<string, Map<string, Candidate[]>>();
  #count = 0;
  #rules = 0;
  #mayImport = true;

  /** With `isAttribute`, the text is that of a `style` attribute. */
  constructor(text: string, isAttribute = false) {
    CHECK.characters(text.length);
    const listener = this.#listener({ layer: "" }, isAttribute);
    const flat = { ...listener, styleRule() {}, atRule() {} };
    readContents(new Tokens(text), 0, Infinity, isAttribute, isAttribute ? flat : listener);
  }

  /** How many declarations, layers and imports it keeps. */
  get size(): number {
    return this.#count + this.preliminaries.length;
  }

  declarationsOf(group: string): readonly Declaration[] {
    return this.#declarations.get(group) ?? [];
  }

  /** The selectors that set a group of properties, by their key. */
  indexOf(group: string): ReadonlyMap<string, readonly Candidate[]> {
    return memoized(this.#indexes, group, () => {
      const index = new Map<string, Candidate[]>();
      let [entries, characters] = [0, 0];
      let last: SelectorList | undefined;
      for (const declaration of this.declarationsOf(group)) {
        const { selectors } = declaration.place;
        const keys = selectors?.keys ?? [];
        entries += keys.length;
        if (selectors !== last) characters += selectors?.length ?? 0;
        last = selectors;
        CHECK.candidates(entries);
        CHECK.candidateText(characters);
        keys.forEach((key, position) => void addTo(index, key, { position, declaration }));
      }
      return index;
    });
  }

  #listener(place: Place, takesDeclarations: boolean): Listener {
    return {
      wants: (property) => takesDeclarations && (isFollowed(property) || isCustom(property) || property === "all"),
      declaration: (property, value, isImportant) => {
        const isAll = property === "all";
        if (isAll && !isCssWide(keywordsOf(value)) && !hasVariable(value)) return;
        for (const name of isAll ? Object.keys(PROPERTIES) : [property]) {
          const kept = isCustom(name) ? value : accepted(name as StyleProperty, value);
          if (kept === undefined) continue;
          const declaration = { place, property: name, value: kept, isImportant, order: this.#count++ };
          CHECK.declarations(this.#count);
          memoized(this.#declarations, groupOf(name), () => []).push(declaration);
        }
      },
      styleRule: (text, block) => {
        CHECK.rules(++this.#rules);
        const isInScope = place.selectors === SCOPE_ROOT;
        const selectors = new SelectorList(text, isInScope ? "scope" : place.selectors);
        this.#mayImport &&= !selectors.isValid;
        block(this.#listener({ ...place, selectors }, true));
      },
      atRule: (name, prelude, block) => {
        CHECK.rules(++this.#rules);
        if (block) this.#readBlock(name, prelude, block, place, takesDeclarations);
        else if (name === "layer") this.#nameLayers(prelude, place);
        else if (name === "import" && this.#mayImport) this.preliminaries.push(...[importOf(prelude) ?? []].flat());
        CHECK.preliminaries(this.preliminaries.length);
      },
    };
  }

  #nameLayers(prelude: string, place: Place): void {
    const names = splitAt(componentsOf(prelude), isComma).map((parts) => parts.map(({ text }) => text).join(""));
    if (!names.every(isLayerName)) return;
    for (const name of names) this.preliminaries.push({ ...place, layer: layerIn(place.layer, name) });
    this.#mayImport &&= !this.preliminaries.some((each) => "address" in each);
  }

  /** All other blocks are passed over: those of `@container` and `@starting-style`, and those that hold no style rules. */
  #readBlock(name: string, prelude: string, block: Block, place: Place, takesDeclarations: boolean): void {
    this.#mayImport &&= !/^(media|supports|layer|scope|property|container|font-face|keyframes|page)$/.test(name);
    if (name === "media" || name === "supports")
      block(this.#listener({ ...place, condition: new Condition(name, prelude, place.condition) }, takesDeclarations));
    else if (name === "scope")
      block(this.#listener({ ...place, selectors: SCOPE_ROOT, scope: scopeOf(prelude, place) }, true));
    else if (name === "property") this.#register(prelude, block);
    else if (name === "layer" && (prelude === "" || isLayerName(prelude))) {
      const inner = { ...place, layer: layerIn(place.layer, prelude) };
      this.preliminaries.push(inner);
      block(this.#listener(inner, takesDeclarations));
    }
  }

  #register(name: string, block: Block): void {
    const registration: Registration = {};
    block({
      wants: (descriptor) => descriptor === "inherits" || descriptor === "initial-value",
      declaration: (descriptor, value) =>
        Object.assign(registration, descriptor === "inherits" ? { inherits: value === "true" } : { initial: value }),
      styleRule() {},
      atRule() {},
    });
    if (registration.inherits !== undefined) this.registrations.set(name, registration);
  }
}

const SCOPE_ROOT = new SelectorList("&", "scope");

const compiled = new Map<string, Sheet>();
let cachedCharacters = 0;

/** The sheet of a text, which is compiled once for each process. */
export function sheetOf(text: string, isAttribute = false): Sheet {
  // A sheet cannot begin with this character, which decoding takes off.
  return memoized(compiled, isAttribute ? `\ufeff${text}` : text, () => {
    const sheet = new Sheet(text, isAttribute);
    cachedCharacters += text.length + 1000 + 50 * sheet.size;
    if (cachedCharacters > CACHED_CHARACTERS) {
      compiled.clear();
      cachedCharacters = 0;
    }
    return sheet;
  });
}
