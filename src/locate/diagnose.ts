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
import { didYouMean, lines, list, MAX_LISTED, quote, unlikeness } from "../errors/wording.ts";
import { fieldType, isDisabled, isField, isReadOnly } from "../forms/controls.ts";
import { callToReach, listCalls, type Spell } from "./calls.ts";
import { isReachable } from "./filters.ts";
import { BUTTON, FIELD_KINDS, type Kind, LINK } from "./kinds.ts";
import { nearSelector } from "./near-selector.ts";
import { preferring, type Search } from "./search.ts";
import { fieldsBeside } from "./words-beside.ts";

type Matcher = (text: string) => boolean;

/** Why nothing was found, and the elements that were most likely meant, each with the step that takes it if that is another. */
interface Cause {
  readonly sentence: string;
  readonly meant?: readonly (readonly [element: Element, step?: string | undefined])[];
}

const saying = (sentence: string | undefined): Cause | undefined => (sentence ? { sentence } : undefined);

function unlabelled(root: ParentNode, kind: Kind, text: Text): Cause | undefined {
  const fields = kind.labelled ? preferring(fieldsBeside(text, root), kind.includes) : [];
  if (fields.length === 0) return undefined;
  return {
    sentence: `Those words stand beside ${list(fields, tagOf)}, which ${fields.length > 1 ? "have" : "has"} no label.`,
    meant: fields.slice(0, MAX_LISTED).map((field) => [field, FIELD_KINDS.find((each) => each.includes(field))?.step]),
  };
}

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

function otherKind(root: ParentNode, kind: Kind, isName: Matcher): Cause | undefined {
  for (const other of kind.labelled ? FIELD_KINDS : [LINK, BUTTON]) {
    if (other.step === kind.step || !kind.step) continue;
    const element = descendants(root).find(
      (candidate) => other.includes(candidate) && other.names(candidate).some(isName),
    );
    const name = element && other.names(element).find(isName);
    if (name)
      return {
        sentence: `${quote(name)} is a ${other.noun} (${tagOf(element)}): use ${other.step}().`,
        meant: [[element, other.step]],
      };
  }
  return undefined;
}

function lookAlike(root: ParentNode, kind: Kind, text: Text, isName: Matcher): Cause | undefined {
  for (const element of descendants(root)) {
    const { attribs, name } = element;
    const meaning = (sentence: string, step?: string): Cause => ({ sentence, meant: [[element, step]] });
    if (kind.labelled) {
      const key =
        kind.includes(element) && ["placeholder", "title", "name", "id"].find((each) => attribs[each] === text);
      if (key) return meaning(`${tagOf(element)} has that as its ${key}, which is no label.`);
    } else if (kind.includes(element) && name === "option" && attribs.value === text) {
      return meaning(`That is the value of ${listed(kind, element)}: an option is found by its text.`);
    } else if (kind.step === LINK.step && name === "a" && attribs.href === undefined && isName(textOf(element))) {
      return meaning(`${tagOf(element)} has that text but no href, so it is no link: use click().`, "click");
    } else if (kind.step === BUTTON.step && name === "input" && attribs.value !== undefined && isName(attribs.value)) {
      const type = keyword(element, "type");
      if (type && fieldType(element) !== type)
        return saying(`${tagOf(element)} has that value, but ${quote(type)} is no type of button.`);
    }
  }
  return undefined;
}

function otherElement(root: ParentNode, kind: Kind, text: Text): Cause | undefined {
  const holder = kind.step && !kind.labelled ? holderOf(root, text) : undefined;
  if (!holder || !isVisible(holder) || !textMatcher(text, true)(textOf(holder)) || closest(holder, kind.includes))
    return undefined;
  return {
    sentence: `${tagOf(holder)} has that text, but is no ${kind.noun}: click() takes any element.`,
    meant: [[holder, "click"]],
  };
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

function causeOf(search: Search, root: ParentNode): Cause | undefined {
  const { named, selector } = search.finder;
  if (!named) return saying(outsideScope(search, root) ?? (selector && nearSelector(selector, root)));
  const { kind, text } = named;
  const isName = textMatcher(text, search.exact ?? false);
  const broken = kind.labelled ? (brokenLabel(root, isName) ?? takenId(root, isName)) : undefined;
  if (broken) return { ...unlabelled(root, kind, text), sentence: broken };
  return (
    otherKind(root, kind, isName) ??
    saying(outsideScope(search, root)) ??
    lookAlike(root, kind, text, isName) ??
    unlabelled(root, kind, text) ??
    saying(didYouMean(text, descendants(root).filter(kind.includes).flatMap(kind.names)).trim()) ??
    otherElement(root, kind, text)
  );
}

/** The likeliest reason why a search found nothing, and for a step the calls that reach what was meant. */
export function likelyCause(search: Search, root: ParentNode, spell?: Spell): string | undefined {
  const { sentence, meant = [] } = causeOf(search, root) ?? {};
  const calls = spell ? meant.map(([element, step]) => callToReach(spell, search, element, root, step)) : [];
  return sentence && lines(sentence, listCalls(calls));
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
