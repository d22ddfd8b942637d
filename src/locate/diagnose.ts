import type { Element, ParentNode } from "domhandler";
import { labelTexts } from "../aria/label-texts.ts";
import { placeOf, tagOf } from "../dom/describe.ts";
import { isLabelable, labeledControl } from "../dom/labels.ts";
import { isElement, isHtml, keyword, rootOf } from "../dom/nodes.ts";
import { textOf } from "../dom/read-text.ts";
import { type Text, textMatcher } from "../dom/text.ts";
import { holderOf } from "../dom/text-search.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { closest, contains, descendants, elementById } from "../dom/walk.ts";
import { didYouMean, list, MAX_LISTED, quote, unlikeness } from "../errors/wording.ts";
import { fieldType, isDisabled, isField, isReadOnly } from "../forms/controls.ts";
import { isReachable } from "./filters.ts";
import { BUTTON, FIELD_KINDS, type Kind, LINK } from "./kinds.ts";
import { nearSelector } from "./near-selector.ts";
import type { Search } from "./search.ts";

type Matcher = (text: string) => boolean;

/** A word for what keeps a person from using an element, if anything does. */
function handicapOf(element: Element): string | undefined {
  if (!isReachable(element)) return "hidden";
  if (inertCause(element)) return "inert";
  if (isDisabled(element)) return "disabled";
  return isReadOnly(element) ? "read-only" : undefined;
}

function brokenLabel(root: ParentNode, isName: Matcher): string | undefined {
  const label = descendants(root).find(
    (element) => isHtml(element, "label") && !labeledControl(element) && labelTexts(element).some(isName),
  );
  if (!label) return undefined;
  const subject = `The label ${quote(labelTexts(label)[0] ?? "")}`;
  const id = label.attribs.for;
  if (id === undefined) return `${subject} has no "for" attribute and no field inside it, so it labels nothing.`;
  const named = elementById(label, id);
  if (named && !isLabelable(named)) return `${subject} has for=${quote(id)}, which is ${tagOf(named)} and not a field.`;
  const fields = descendants(rootOf(root)).filter(isField);
  const hint = fields.some(({ attribs }) => attribs.name === id)
    ? " One has it as its name, which is not enough."
    : didYouMean(
        id,
        fields.flatMap(({ attribs }) => attribs.id ?? []),
      );
  return `${subject} has for=${quote(id)}, but no field has that id.${hint}`;
}

/** A label names the first element with its id, which need not be the field beside it. */
function takenId(root: ParentNode, isName: Matcher): string | undefined {
  const elements = descendants(root);
  const label = elements.find((element) => isHtml(element, "label") && labelTexts(element).some(isName));
  const id = label?.attribs.for;
  if (!id || !elements.some((field) => field.attribs.id === id && field !== elementById(root, id))) return undefined;
  return `Its label has for=${quote(id)}, but that id is used more than once, and a label names only the first.`;
}

function otherKind(root: ParentNode, kind: Kind, isName: Matcher): string | undefined {
  for (const other of kind.labelled ? FIELD_KINDS : [LINK, BUTTON]) {
    if (other.step === kind.step || !kind.step) continue;
    const element = descendants(root).find(
      (candidate) => other.includes(candidate) && other.names(candidate).some(isName),
    );
    const name = element && other.names(element).find(isName);
    if (name) return `${quote(name)} is a ${other.noun} (${tagOf(element)}): use ${other.step}().`;
  }
  return undefined;
}

function lookAlike(root: ParentNode, kind: Kind, text: Text, isName: Matcher): string | undefined {
  for (const element of descendants(root)) {
    const { attribs, name } = element;
    if (kind.labelled) {
      const key = kind.includes(element) && ["placeholder", "name", "id"].find((each) => attribs[each] === text);
      if (key)
        return `${tagOf(element)} has that as its ${key}, which is no label: find it with a query from passerby/query.`;
    } else if (kind.includes(element) && name === "option" && attribs.value === text) {
      return `That is the value of ${listed(kind, element)}: an option is found by its text.`;
    } else if (kind.step === LINK.step && name === "a" && attribs.href === undefined && isName(textOf(element))) {
      return `${tagOf(element)} has that text but no href, so it is no link: use click().`;
    } else if (kind.step === BUTTON.step && name === "input" && attribs.value !== undefined && isName(attribs.value)) {
      const type = keyword(element, "type");
      if (type && fieldType(element) !== type)
        return `${tagOf(element)} has that value, but ${quote(type)} is no type of button.`;
    }
  }
  return undefined;
}

function otherElement(root: ParentNode, kind: Kind, text: Text): string | undefined {
  const holder = kind.step && !kind.labelled ? holderOf(root, text) : undefined;
  if (!holder || !isVisible(holder) || !textMatcher(text, true)(textOf(holder)) || closest(holder, kind.includes))
    return undefined;
  return `${tagOf(holder)} has that text, but is no ${kind.noun}: click() takes any element.`;
}

/** A sentence on a match that lies outside the scope, if there is one. */
function outsideScope({ finder, exact = false }: Search, root: ParentNode): string | undefined {
  const outside = isElement(root)
    ? finder.find(rootOf(root), exact).find((element) => !contains(root, element) || element === root)
    : undefined;
  if (!outside) return undefined;
  return outside === root
    ? `That is the scope itself, ${placeOf(root)}, and only what is inside it is searched.`
    : `There is one outside ${placeOf(root)}: ${tagOf(outside)}.`;
}

/** The likeliest reason why a finder by name found nothing, as a sentence. */
export function likelyCause(search: Search, root: ParentNode): string | undefined {
  const { named, selector } = search.finder;
  if (!named) return outsideScope(search, root) ?? (selector === undefined ? undefined : nearSelector(selector, root));
  const { kind, text } = named;
  const isName = textMatcher(text, search.exact ?? false);
  const nearMiss = (): string | undefined => {
    const names = descendants(root).filter(kind.includes).flatMap(kind.names);
    return didYouMean(text, names).trim() || undefined;
  };
  return (
    (kind.labelled ? (brokenLabel(root, isName) ?? takenId(root, isName)) : undefined) ??
    otherKind(root, kind, isName) ??
    outsideScope(search, root) ??
    lookAlike(root, kind, text, isName) ??
    nearMiss() ??
    otherElement(root, kind, text)
  );
}

/** An element as a listing shows it: by its name if it has one. A field has its type, and what keeps it from use. */
export function listed(kind: Kind, element: Element): string {
  const name = kind.names(element)[0];
  const notes = kind.labelled ? [name ? fieldType(element) : "no label", handicapOf(element)].filter(Boolean) : [];
  return (name ? quote(name) : tagOf(element)) + (notes.length > 0 ? ` (${notes.join(", ")})` : "");
}

/** A list that will be cut starts with what was most likely meant. */
function likeliestFirst(elements: readonly Element[], kind: Kind, text: Text): readonly Element[] {
  if (elements.length <= MAX_LISTED) return elements;
  const wanted = typeof text === "string" ? text : text.source;
  const score = (element: Element): number =>
    unlikeness(wanted, kind.names(element)[0] ?? element.attribs.placeholder ?? element.attribs.name ?? "") +
    (kind.includes(element) ? 0 : 0.2) +
    (handicapOf(element) ? 0.2 : 0);
  const scored = elements.map((element) => ({ element, score: score(element) }));
  return scored.sort((one, other) => one.score - other.score).map(({ element }) => element);
}

/** What is there instead: the elements of a kind that a person could use. Of fields, the others follow. */
export function alternatives(kind: Kind, text: Text, root: ParentNode): string {
  const isListed = kind.labelled ? (element: Element) => isField(element) && isLabelable(element) : kind.includes;
  const all = descendants(root).filter(isListed);
  const usable = all.filter((element) => !handicapOf(element));
  const elements = kind.labelled ? [...usable, ...all.filter(handicapOf)] : usable;
  const where = isElement(root) ? ` in ${placeOf(root)}` : "";
  const heading = kind.labelled ? `Fields${where || " on the page"}` : `${kind.plural}${where} that can be used`;
  return `${heading}: ${list(likeliestFirst(elements, kind, text), (element) => listed(kind, element))}`;
}
