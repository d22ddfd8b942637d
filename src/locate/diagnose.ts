import type { Element, ParentNode } from "domhandler";
import { placeOf, tagOf } from "../dom/describe.ts";
import { isLabelable, labeledControl, labelTexts } from "../dom/labels.ts";
import { isElement, isHtml, keyword, rootOf } from "../dom/nodes.ts";
import { type Text, textMatcher, textOf } from "../dom/text.ts";
import { inertCause } from "../dom/visibility.ts";
import { contains, descendants, elementById } from "../dom/walk.ts";
import { didYouMean, list, quote } from "../errors/wording.ts";
import { fieldType, isDisabled, isField } from "../forms/controls.ts";
import { isReachable } from "./filters.ts";
import { BUTTON, FIELD_KINDS, type Kind, LINK } from "./kinds.ts";
import type { Search } from "./search.ts";

type Matcher = (text: string) => boolean;

const isUsable = (element: Element): boolean => isReachable(element) && !isDisabled(element) && !inertCause(element);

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
  const ids = descendants(rootOf(root)).flatMap((element) => (isField(element) && element.attribs.id) || []);
  return `${subject} has for=${quote(id)}, but no field has that id.${didYouMean(id, ids)}`;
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

/** A sentence on a match that lies outside the scope, if there is one. */
export function outsideScope({ finder, exact = false }: Search, root: ParentNode): string | undefined {
  const outside = isElement(root)
    ? finder.find(rootOf(root), exact).find((element) => !contains(root, element) || element === root)
    : undefined;
  if (!outside) return undefined;
  return outside === root
    ? `${tagOf(outside)} matches, but it is the scope itself, and only what is inside it is searched.`
    : `${tagOf(outside)} matches, but it is outside ${placeOf(root)}.`;
}

/** The likeliest reason why a finder by name found nothing, as a sentence. */
export function likelyCause(search: Search, root: ParentNode): string | undefined {
  const { named } = search.finder;
  if (!named) return outsideScope(search, root);
  const { kind, text } = named;
  const isName = textMatcher(text, search.exact ?? false);
  const nearMiss = (): string | undefined => {
    const names = descendants(root).filter(kind.includes).flatMap(kind.names);
    return didYouMean(text, names).trim() || undefined;
  };
  return (
    (kind.labelled ? brokenLabel(root, isName) : undefined) ??
    otherKind(root, kind, isName) ??
    outsideScope(search, root) ??
    lookAlike(root, kind, text, isName) ??
    nearMiss()
  );
}

/** An element as a listing shows it: by its name if it has one, and with a field's type. */
export function listed(kind: Kind, element: Element): string {
  const name = kind.names(element)[0];
  if (!name) return tagOf(element);
  return kind.labelled ? `${quote(name)} (${fieldType(element)})` : quote(name);
}

/** What is there instead: the elements of a kind that a person could use. */
export function alternatives(kind: Kind, root: ParentNode): string {
  const elements = descendants(root).filter(
    (element) => (kind.labelled ? isField(element) : kind.includes(element)) && isUsable(element),
  );
  const where = isElement(root) ? ` in ${placeOf(root)}` : "";
  const heading = kind.labelled ? `Fields${where || " on the page"}` : `${kind.plural}${where} that can be used`;
  return `${heading}: ${list(elements, (element) => listed(kind, element))}`;
}
