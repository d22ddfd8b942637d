import type { Element } from "domhandler";
import { tagsOfRole } from "../aria/roles.ts";
import { isHtml } from "../dom/nodes.ts";
import { type Text, textMatcher, tidy } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import { aString, aTextOrNumber, checked } from "../errors/arguments.ts";
import { isButton } from "../forms/controls.ts";
import { cssIdentifier, cssString } from "../locate/css.ts";
import { cssFinder, namedFinder } from "../locate/finders.ts";
import { BUTTON, CHECKBOX, FILE_FIELD, FILLABLE, type Kind, LINK, OPTION, RADIO, SELECT } from "../locate/kinds.ts";
import { createQuery, type Query, type QueryOptions, type QueryOrigin, written } from "../locate/query.ts";
import { asText, textToFind } from "../locate/sought-text.ts";
import { isPlainObject } from "../support/objects.ts";
import { asXPath, compileNamed, holding, type Outline, typeIn } from "./compile.ts";
import { roleKind } from "./role-kind.ts";
import { type Shorthand, toCss } from "./shorthand.ts";
import { textFinder } from "./text-finder.ts";
import { xpathFinder } from "./xpath-finder.ts";

function begin(name: string, args: unknown[], how: Pick<QueryOrigin, "finder" | "compile">, options: unknown): Query {
  return createQuery({ name, args: args.map(written), ...how }, options);
}

const textArgument = (finder: string, given: unknown): Text =>
  asText(checked<Text | number>(`The text of ${finder}()`, given, aTextOrNumber));

const soughtText = (finder: string, given: unknown, options: QueryOptions | undefined): Text =>
  textToFind(finder, textArgument(finder, given), options?.exact);

function byName(name: string, kind: Kind, outline: Outline, given: unknown, options?: QueryOptions): Query {
  const text = soughtText(name, given, options);
  const finder = namedFinder(kind, text, outline.keys);
  return begin(name, [text], { finder, compile: (exact) => compileNamed(outline, text, exact) }, options);
}

function byAttribute(name: string, args: unknown[], key: string, given: unknown, options?: QueryOptions): Query {
  const wanted = textArgument(name, given);
  const fits = typeof wanted === "string" ? (actual: string): boolean => actual === wanted : textMatcher(wanted, true);
  const matches = ({ attribs }: Element): boolean => {
    // The HTML parser lower-cases names; SVG keeps its capitals.
    const actual = attribs[key] ?? attribs[key.toLowerCase()];
    return actual !== undefined && fits(actual);
  };
  const selector = `[${cssIdentifier(key)}${typeof wanted === "string" ? `=${cssString(wanted)}` : ""}]`;
  const finder: QueryOrigin["finder"] = { find: (root) => descendants(root).filter(matches) };
  return begin(name, [...args, wanted], { finder, compile: () => ({ kind: "css", selector }) }, options);
}

function attributeName(finder: string, name: unknown): string {
  if (/^[^\s/>=]+$/.test(checked(`The name of ${finder}()`, name, aString))) return name as string;
  throw new TypeError(`${written(name)} cannot be the name of an attribute.`);
}

const field = (test: string, ...keys: string[]): Outline => ({
  test,
  keys: ["id", "name", ...keys],
  texts: ["@aria-label"],
  labelled: true,
});

const input = (type: string): Outline => field(`self::input[${typeIn([type])}]`);

const BUTTON_TYPES = ["submit", "reset", "button", "image"];

/** Finds what a CSS selector, or shorthand for one, matches. Unlike a plain string, it wants one visible element. */
export function css(selector: string | Shorthand, options?: QueryOptions): Query {
  const source = toCss(selector);
  return begin(
    "css",
    [source],
    { finder: cssFinder(source), compile: () => ({ kind: "css", selector: source }) },
    options,
  );
}

/** Finds the elements that an XPath 1.0 expression selects. The scope is its context node. */
export function xpath(expression: string, options?: QueryOptions): Query {
  const finder = xpathFinder(checked("The expression of xpath()", expression, aString));
  return begin("xpath", [expression], { finder, compile: () => asXPath(expression) }, options);
}

/** Finds the innermost elements whose text contains `content`. */
export function text(content: Text | number, options?: QueryOptions): Query {
  const wanted = soughtText("text", content, options);
  const compile: QueryOrigin["compile"] = (exact) => {
    const test = typeof wanted === "string" ? holding(".", wanted, exact) : undefined;
    return asXPath(test ? `.//*[${test}][not(*[${test}])]` : ".//*[text()]");
  };
  return begin("text", [wanted], { finder: textFinder(wanted), compile }, options);
}

function linkNames(anchor: Element): string[] {
  const alts = descendants(anchor).map((inner) => (isHtml(inner, "img") ? inner.attribs.alt : undefined));
  return [...LINK.names(anchor), ...[anchor.attribs.title, ...alts].flatMap((name) => tidy(name ?? "") || [])];
}

const isAnchor: Kind["includes"] = (element) => element.name === "a" && LINK.includes(element);

/** Finds an `a[href]` whose `id` is `locator`, or whose text, `title`, image `alt` or accessible name contains it. */
export function link(locator: Text | number, options?: QueryOptions): Query {
  const kind: Kind = {
    ...LINK,
    includes: isAnchor,
    names: linkNames,
  };
  const outline = { test: "self::a[@href]", keys: ["id"], texts: [".", "@title", ".//img/@alt", "@aria-label"] };
  return byName("link", kind, outline, locator, options);
}

/** Finds a button whose `id`, `name`, `value`, `alt` or `title` is `locator`, or whose text or accessible name contains it. */
export function button(locator: Text | number, options?: QueryOptions): Query {
  const outline = {
    test: `self::button or self::input[${typeIn(BUTTON_TYPES)}]`,
    keys: ["id", "name", "value", "alt", "title"],
    texts: [".", "self::input/@value", "@aria-label"],
  };
  return byName("button", { ...BUTTON, includes: isButton }, outline, locator, options);
}

/** Finds a textarea or an input to type in, whose `id`, `name` or `placeholder` is `locator`, or whose label contains it. */
export function textField(locator: Text | number, options?: QueryOptions): Query {
  const others = typeIn([...BUTTON_TYPES, "checkbox", "radio", "file", "hidden"]);
  return byName(
    "textField",
    FILLABLE,
    field(`self::textarea or self::input[not(${others})]`, "placeholder"),
    locator,
    options,
  );
}

/** Finds a checkbox whose `id` or `name` is `locator`, or whose label contains it. */
export function checkbox(locator: Text | number, options?: QueryOptions): Query {
  return byName("checkbox", CHECKBOX, input("checkbox"), locator, options);
}

/** Finds a radio button whose `id` or `name` is `locator`, or whose label contains it. */
export function radioButton(locator: Text | number, options?: QueryOptions): Query {
  return byName("radioButton", RADIO, input("radio"), locator, options);
}

/** Finds a select whose `id` or `name` is `locator`, or whose label contains it. */
export function select(locator: Text | number, options?: QueryOptions): Query {
  return byName("select", SELECT, field("self::select"), locator, options);
}

/** Finds a file input whose `id` or `name` is `locator`, or whose label contains it. */
export function fileField(locator: Text | number, options?: QueryOptions): Query {
  return byName("fileField", FILE_FIELD, input("file"), locator, options);
}

/** Finds an `<option>` whose whole text is `content`. */
export function option(content: Text | number, options?: QueryOptions): Query {
  const wanted = textArgument("option", content);
  const named = namedFinder(OPTION, wanted);
  const finder: QueryOrigin["finder"] = { ...named, find: (root) => named.find(root, true) };
  const compile: QueryOrigin["compile"] = () => compileNamed({ test: "self::option", texts: ["."] }, wanted, true);
  return begin("option", [wanted], { finder, compile }, options);
}

/** Finds elements whose attribute `name` equals `content`. */
export function attribute(name: string, content: Text | number, options?: QueryOptions): Query {
  return byAttribute("attribute", [name], attributeName("attribute", name), content, options);
}

/** Finds elements whose attribute `data-<name>` equals `content`. */
export function data(name: string, content: Text | number, options?: QueryOptions): Query {
  return byAttribute("data", [name], `data-${attributeName("data", name)}`, content, options);
}

/** Finds elements whose `value` attribute equals `content`: the markup, not what was typed. */
export function value(content: Text | number, options?: QueryOptions): Query {
  return byAttribute("value", [], "value", content, options);
}

/** Finds elements by their explicit or implicit ARIA role. An unknown role is a `TypeError`. */
export function role(role: string, options?: QueryOptions): Query;
/** Finds elements with this ARIA role whose accessible name contains `name`. */
export function role(role: string, name: Text | number | undefined, options?: QueryOptions): Query;
export function role(wanted: string, second?: unknown, third?: QueryOptions): Query {
  const [given, options] = isPlainObject(second) && third === undefined ? [undefined, second] : [second, third];
  const kind = roleKind(checked("The role of role()", wanted, aString));
  const name = given === undefined ? undefined : soughtText("role", given, options);
  const finder: QueryOrigin["finder"] =
    name === undefined ? { find: (root) => descendants(root).filter(kind.includes) } : namedFinder(kind, name);
  const compile: QueryOrigin["compile"] = (exact) => {
    const test = [`@role = '${wanted}'`, ...tagsOfRole(wanted).map((tag) => `self::${tag}[not(@role)]`)].join(" or ");
    return compileNamed({ test, texts: [".", "@aria-label"], labelled: true }, name, exact);
  };
  return begin("role", name === undefined ? [wanted] : [wanted, name], { finder, compile }, options);
}
