import type { Realm, ScriptedSheet } from "./protocol.ts";
import type { Reader } from "./reader.ts";

/** Runs in the page. Reads the rules that no markup shows, as CSS-in-JS libraries and web components make them. */
export function readScriptedStyles({ plain }: Realm, { idOf, shadowRoots }: Reader): ScriptedSheet[] {
  const textOf = ({ cssRules, disabled }: CSSStyleSheet): string =>
    disabled ? "" : Array.from(cssRules, ({ cssText }) => cssText).join("\n");
  const sheets: ScriptedSheet[] = [];
  for (const root of [document, ...shadowRoots()]) {
    for (const style of plain(root).querySelectorAll("style"))
      if (style.sheet && !style.textContent?.trim()) sheets.push([idOf(style), false, textOf(style.sheet)]);
    const adopted = plain(root).adoptedStyleSheets.map(textOf).join("\n");
    if (adopted) sheets.push([root instanceof ShadowRoot ? idOf(root.host) : 0, true, adopted]);
  }
  return sheets;
}
