import type { Element } from "domhandler";

export type StyleProperty = "display" | "visibility" | "content-visibility" | "pointer-events" | "float" | "position";

/** What a page's style sheets make of its elements. A document without them goes by `style` attributes alone. */
export interface Styles {
  /** The value that wins on the element. Undefined leaves it to the `style` attribute and the browser's own sheet. */
  valueFor(element: Element, property: StyleProperty): string | undefined;
  /** Where that value comes from, to follow "has display: none". */
  blame(element: Element, property: StyleProperty): string | undefined;
}

/** Gives the elements of a class `visibility: hidden`, unless the page's own styles say otherwise. */
export interface ScriptedRule {
  readonly className: string;
  /** Follows "has visibility: hidden". */
  readonly blame: string;
  spares(element: Element): boolean;
}

const OUTSIDE = "(block|inline)";
const INSIDE = "(flow|flow-root|table|flex|grid|ruby|math)";
const DISPLAY = new RegExp(
  `^(${[
    "none|contents|ruby-text|inline-(block|table|flex|grid)|-webkit-(inline-)?(box|flex)",
    "table-((row|header|footer|column)-group|row|cell|column|caption)",
    `${OUTSIDE}( ${INSIDE})?|${INSIDE}( ${OUTSIDE})?`,
    `((${OUTSIDE}|flow|flow-root) ){0,2}list-item( (${OUTSIDE}|flow|flow-root)){0,2}`,
  ].join("|")})$`,
);

/** The properties that decide what can be seen and used, with the values that Chromium takes. `float` and `position` have a say in the computed `display`. */
export const PROPERTIES: Readonly<
  Record<StyleProperty, { readonly valid: RegExp; readonly initial: string; readonly inherits?: true }>
> = {
  display: { valid: DISPLAY, initial: "inline" },
  visibility: { valid: /^(visible|hidden|collapse)$/, initial: "visible", inherits: true },
  "content-visibility": { valid: /^(visible|auto|hidden)$/, initial: "visible" },
  "pointer-events": {
    valid: /^(auto|none|all|bounding-box|visible|(visible)?(painted|fill|stroke))$/,
    initial: "auto",
    inherits: true,
  },
  float: { valid: /^(none|left|right|inline-(start|end))$/, initial: "none" },
  position: { valid: /^(static|relative|sticky|absolute|fixed)$/, initial: "static" },
};

export const isCssWide = (value: string): boolean => /^(inherit|initial|unset|revert|revert-layer)$/.test(value);
