// Random sheets that try the cascade itself, with some broken CSS among them.
import type { Dice } from "../dice.ts";
import { elementOf } from "./frameworks.ts";

const MEDIA = `(min-width: 600px); (max-width: 40em); (400px < width <= 1280px); (width >= 1281px); print; not print; only screen and (hover);
  not all and (min-width: 600px); (orientation: portrait) or (color-index); not (unknown); (min-width: calc(30em + 20px)), tv;
  (min-aspect-ratio: 16/9); (-webkit-min-device-pixel-ratio: 0); screen and (max-width: 600); (prefers-color-scheme: dark); and; (600px > width);
  (min-width: min(40em, 900px)); (width > max(90em, 10px)); (width < clamp(200px, 150vw, 1000px)); (min-width: 100vw); (height > 99dvh);
  (max-width: 120vmin); (width >= calc(50vmax * 2 + 1px)); (min-width: 70rem); (min-resolution: calc(48dpi * 2)); (width > min(1, 2px))`;
const SUPPORTS = `(display: grid); not (display: flex); (display: nonsense) or (color: red); (gap: 1px) and (-moz-orient: inline);
  selector(:has(a)); selector(:nonsense); (position: sticky); not (made-up: 1); display: grid; (padding: env(safe-area-inset-top));
  (color: rgb(from red r g b)); (color: oklch(from #123 calc(l + 0.1) c h)); (color: lab(from nonsense l a b)); (width: min(1px, 2vw));
  (height: 100dvh); (width: clamp(1rem, 5cqi, 2rem)); (height: 100xvh); (color: color-mix(in srgb, red, blue)); (top: max(0px, env(x, 1px)))`;
const SIMPLE = `.a .a .b .b .c .d #e div span * [open] [class~=a] [class="A"i] :first-child :nth-child(2n) :checked :invalid :empty :not(.a) :is(.b,#e)
  :where(.c) :has(>.d) :has(+.a) :not(:has(.b)) :is(.a,:nonsense) :nth-child(odd~of~.a,.b) :placeholder-shown :disabled :open .\\61~`;
const BROKEN = [":nonsense", "::-moz-x", "::before", ".1a", "..a", ":contains(x)", ">", "[a!=b]", ":not()"];

export function cascadePage(dice: Dice): string {
  const { pick, maybe, onceIn, some } = dice;
  const from = (list: string, separator: RegExp) => pick(...list.split(separator)).trim();
  const simple = () => (onceIn(40) ? pick(...BROKEN) : from(SIMPLE, /\s+/).replace(/~(?!=)/g, " "));
  const compound = () => simple() + maybe(4, ".a", ".b", ":not(.c)");
  const selector = () => compound() + (onceIn(3) ? pick(" ", " > ", " + ", " ~ ", ", ") + compound() : "");
  const keyword = () =>
    maybe(
      4,
      "inherit",
      "initial",
      "unset",
      "revert",
      "revert-layer",
      "var(--x)",
      "var(--y, none)",
      "var(--x, var(--y, hidden))",
      "bogus",
    );
  const declaration = () =>
    `${pick(
      `display: ${keyword() || pick("none", "none", "NONE", "block", "inline", "flex", "contents")}`,
      `display: ${keyword() || pick("none", "block")}`,
      `visibility: ${keyword() || pick("hidden", "visible", "collapse")}`,
      `${pick("--x", "--y")}: ${keyword() || pick("none", "block", "hidden", "visible")}`,
      onceIn(3)
        ? pick(
            "content-visibility: hidden; display: block",
            "all: unset",
            "all: revert",
            "color red",
            "/* ; } */ a: [;}]",
          )
        : "color: red",
    )}${maybe(6, " !important", "!IMPORTANT")};`;
  const group = () =>
    pick(
      `@media ${from(MEDIA, /;/)}`,
      `@supports ${from(SUPPORTS, /;/)}`,
      `@layer ${pick("p", "q", "p.r", "")}`,
      `@layer ${pick("p", "q")}`,
      maybe(2, "@scope (.a)", "@scope (.b) to (.c)") || "@unknown",
    );
  const nested = (depth: number) =>
    `${pick("&.a", "& > ", "> ", "", ".b &", "+ ").replace(/ $|^$/, (end) => end + compound())} { ${body(depth + 1)} }`;
  const body = (depth: number): string =>
    some(1, 2, () =>
      depth < 2 && onceIn(4) ? pick(nested(depth), `@media ${from(MEDIA, /;/)} { ${body(depth + 1)} }`) : declaration(),
    );
  const rule = (depth: number): string =>
    depth < 2 && onceIn(3)
      ? `${group()} { ${some(1, 3, () => rule(depth + 1))} }`
      : `${maybe(40, "}", ";")}${selector()} { ${body(0)} }\n`;
  const style = () =>
    `<style${maybe(8, ' media="(max-width: 600px)"')}>${maybe(4, "@layer q, p;")}${some(2, 5, () => rule(0))}${maybe(10, ".a { display: none")}</style>`;
  const tree = (depth: number): string =>
    some(2, 3, () => {
      const extra = maybe(10, " id=e") + (onceIn(6) ? ` style="${declaration()}"` : "");
      const [open, close] = elementOf(dice, [pick("a", "b", "c", "d"), maybe(2, "a", "b", "c")], undefined, extra);
      return open + (depth < 2 && close ? tree(depth + 1) : "") + close;
    });
  // Else a rule for every element would hide the whole of too many pages.
  return `<style>@layer first { html, body { display: block !important; visibility: visible !important; content-visibility: visible !important } }</style>${some(1, 2, style)}<main style="display: block !important">${tree(0)}</main>`;
}
