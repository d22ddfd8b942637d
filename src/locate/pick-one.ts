// The call that would pick one of several matches.
import type { Element, ParentNode } from "domhandler";
import { tokens } from "../dom/nodes.ts";
import { textTest } from "../dom/text-search.ts";
import { quote } from "../errors/wording.ts";
import { cssIdentifier, cssString, selectAll } from "./css.ts";
import type { Matches } from "./search.ts";
import { ITEMS, LANDMARKS, ownAncestors, TELLING_ATTRIBUTES, wordsBeside } from "./tell-apart.ts";

const idSelector = ({ attribs: { id } }: Element): string | undefined => (id ? `#${cssIdentifier(id)}` : undefined);

function selectorsFor(element: Element): string[] {
  const attributes = TELLING_ATTRIBUTES.filter((name) => name !== "id" && name !== "class").flatMap((name) => {
    const value = element.attribs[name];
    return value && value.length <= 60 ? `[${name}=${cssString(value)}]` : [];
  });
  return [
    idSelector(element) ?? [],
    ...attributes,
    ...tokens(element, "class").map((name) => `.${cssIdentifier(name)}`),
  ].flat();
}

/** The arguments of a `within` that names `around` and nothing else in `root`. */
function withinArguments(element: Element, around: Element, root: ParentNode): string | undefined {
  const bySelector = [idSelector(around), LANDMARKS.has(around.name) ? around.name : undefined].find(
    (selector) => selector && selectAll(root, selector).length === 1,
  );
  if (bySelector) return quote(bySelector);
  const words = ITEMS.has(around.name) || LANDMARKS.has(around.name) ? wordsBeside(element, around) : "";
  const holders = words ? selectAll(root, around.name).filter(textTest(words, false, false)) : [];
  return holders.length === 1 && holders[0] === around ? `${quote(around.name)}, ${quote(words)}` : undefined;
}

/** For each step that finds by name: the query that does the same, and what follows the name in its call. */
const STEPS: Readonly<Record<string, readonly [query: string, rest: string]>> = {
  clickLink: ["link", ""],
  clickButton: ["button", ""],
  fillIn: ["textField", ", …"],
  select: ["select", ", …"],
  check: ["checkbox", ""],
  choose: ["radioButton", ""],
  upload: ["fileField", ", …"],
};

/** A sentence on how to get the first of `elements`, which a search has left. */
export function waysToPick(
  { search, roots, elements: found }: Matches,
  elements: readonly Element[],
): string | undefined {
  const [[first], [root]] = [elements, roots];
  if (!first || !root) return undefined;
  const { named, selector, isQuery } = search.finder;
  const step = isQuery ? undefined : named?.kind.step;
  const [query, rest] = STEPS[step ?? ""] ?? [];
  const call = (options = ""): string => `${step}(${quote(named?.text ?? "")}${rest}${options})`;
  for (const around of ownAncestors(first, elements)) {
    const scope = withinArguments(first, around, root);
    if (scope) return `For the first: within(${scope}, (scope) => ${step ? `scope.${call()}` : "…"})`;
  }
  const own = selectorsFor(first).find(
    (each) => selectAll(root, each).filter((one) => !step || found.includes(one)).length === 1,
  );
  if (own) return `For the first: ${step ? call(`, { selector: ${quote(own)} }`) : `css(${quote(own)})`}`;
  const position = `.at(${found.indexOf(first) + 1})`;
  if (isQuery) return `For the first: add ${position} to the query`;
  const text = search.text === undefined ? "" : `.text(${quote(search.text)})`;
  const finder = named
    ? `${query ?? "option"}(${quote(named.text)}${search.exact ? ", { exact: true }" : ""})`
    : `css(${quote(selector ?? "")})`;
  return `For the first: ${finder}${text}${position}, from passerby/query`;
}
