// Real sheets, and random markup that their own selectors suggest.
import { generate, parse as parseCss, walk } from "css-tree";
import { isTraversal, parse } from "css-what";
import { compile } from "tailwindcss";
import { packageFile } from "../../../helpers/in-browser.ts";
import { attributes, type Dice } from "../dice.ts";

const VARIANTS =
  `sm: md: lg: xl: 2xl: max-md: md:max-xl: min-[900px]: portrait: print: dark: motion-safe: pointer-fine: first: odd:
  nth-3: empty: checked: invalid: required: disabled: open: placeholder-shown: *: **: not-first: has-checked: not-has-[p]: group-open:
  group-has-checked: peer-checked: peer-invalid: aria-expanded: data-[state=open]: in-data-[state=open]: supports-[display:grid]:
  not-supports-[gap:1px]: [&>p]: [.peer+&]:`.split(/\s+/);
const UTILITIES = "hidden hidden! block flex inline contents table invisible visible collapse".split(" ");

async function tailwind() {
  const loadStylesheet = async () => ({ path: "", base: "", content: packageFile("tailwindcss/index.css") });
  const { build } = await compile('@import "tailwindcss";', { loadStylesheet });
  return build(["", ...VARIANTS].flatMap((variant) => UTILITIES.map((utility) => variant + utility)));
}

export const FRAMEWORKS = {
  "Bootstrap 5": async () => packageFile("bootstrap/dist/css/bootstrap.min.css"),
  "Tailwind 4": tailwind,
  Bulma: async () => packageFile("bulma/css/bulma.css"),
  Foundation: async () => packageFile("foundation-sites/dist/css/foundation.css"),
};

/** The selectors of the rules that can hide or show something. */
export function selectorsIn(css: string) {
  const found = [];
  walk(parseCss(css, { parseValue: false, parseRulePrelude: false }), {
    visit: "Rule",
    enter({ prelude, block }) {
      const selector = generate(prelude);
      if (/display:|visibility:/.test(generate(block)) && !selector.includes("&")) found.push(...parse(selector));
    },
  });
  return found;
}

const TAGS = "div div div span span ul section nav label details dialog input input".split(" ");
const STATES = [
  " checked",
  " required",
  " open",
  " disabled",
  " hidden",
  " placeholder=x",
  " type=checkbox checked",
  " aria-expanded=true",
  " data-state=open",
  " popover",
];

/** An element's start and end tags. */
export function elementOf({ pick, maybe }: Dice, classes: string[], name = pick(...TAGS), extra = "") {
  const start = `<${name}${extra}${attributes({ class: classes.join(" ") })}${maybe(3, ...STATES)} data-i>`;
  return name === "input" ? [start, ""] : [`${start}x`, `</${name}>`];
}

/** Markup that comes close to matching one selector after another, each inside or beside the last. */
export function markupFor(dice: Dice, selectors, depth = 0): string {
  const { between, onceIn, maybe, some } = dice;
  const anySelector = () => selectors[between(0, selectors.length - 1)];
  const classesIn = (parts) =>
    parts.filter((part) => part.name === "class" && part.action === "element").map((part) => part.value);
  function build(parts): string {
    const end = parts.findIndex(isTraversal);
    const compound = (end < 0 ? parts : parts.slice(0, end)).filter(() => !onceIn(8));
    const classes = [...classesIn(compound), ...(onceIn(3) ? classesIn(anySelector()) : []), maybe(5, "group", "peer")];
    const name = compound.find(
      ({ type, name }) => type === "tag" && /^(a|li|p|button|input|summary|label|ul)$/.test(name),
    )?.name;
    const own = compound.filter((part) => part.type === "attribute" && part.name !== "class");
    const [open, close] = elementOf(
      dice,
      classes,
      name,
      attributes(Object.fromEntries(own.map((part) => [part.name, part.value || true]))),
    );
    if (end < 0) return open + (depth < 2 && onceIn(2) ? markupFor(dice, selectors, depth + 1) : "") + close;
    const rest = build(parts.slice(end + 1));
    return /sibling|adjacent/.test(parts[end].type) ? open + close + rest : open + rest + close;
  }
  return some(depth === 0 ? 8 : 1, depth === 0 ? 12 : 3, () => build(anySelector()));
}
