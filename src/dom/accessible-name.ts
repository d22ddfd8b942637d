import type { Element } from "domhandler";
import { labelledByText, labelsOf, labelTexts, spoken } from "./labels.ts";
import { keyword } from "./nodes.ts";
import { gatherText, tidy } from "./text.ts";
import { childElements } from "./walk.ts";

/** The child element that names its parent. */
const CAPTIONS = new Map([
  ["fieldset", "legend"],
  ["figure", "figcaption"],
  ["svg", "title"],
  ["table", "caption"],
]);

const spokenText = (element: Element): string => tidy(gatherText(element, spoken));

/** What an `<input>` button shows. */
export function inputCaption(input: Element): string | undefined {
  const { value, alt } = input.attribs;
  switch (keyword(input, "type")) {
    case "submit":
      return value ?? "Submit";
    case "reset":
      return value ?? "Reset";
    case "button":
      return value;
    case "image":
      return alt ?? value;
    default:
      return undefined;
  }
}

function nativeName(element: Element): string | undefined {
  const { name, attribs } = element;
  const labels = labelsOf(element).map((label) => labelTexts(label, element).at(-1));
  if (labels.length > 0) return labels.join(" ");
  if (name === "input") return inputCaption(element);
  if (name === "img" || name === "area") return attribs.alt;
  if (name === "option" || name === "optgroup") return attribs.label;
  const captionName = CAPTIONS.get(name);
  const caption = captionName && childElements(element).find((child) => child.name === captionName);
  return caption ? spokenText(caption) : undefined;
}

/** The name that assistive technology gives `element`. `fromContent` is whether its role takes a name from its text. */
export function accessibleName(element: Element, fromContent: boolean): string {
  const { attribs } = element;
  return (
    labelledByText(element) ||
    tidy(attribs["aria-label"] ?? "") ||
    tidy(nativeName(element) ?? "") ||
    (fromContent ? spokenText(element) : "") ||
    tidy(attribs.title ?? attribs.placeholder ?? "")
  );
}
