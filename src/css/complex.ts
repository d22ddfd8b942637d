// One selector of a list: what it can reach, and what an index files it under.

import { isTraversal, type Selector, SelectorType } from "css-what";
import { type Matcher, matcherOf, own, type Subject } from "./matching.ts";
import { type Checker, invalid } from "./selector-check.ts";

/** `#id`, `.class`, `[attribute` or a name, in lower case, that every match has. Empty if there is none. */
function keyOf(parts: readonly Selector[]): string {
  const keys = parts.slice(parts.findLastIndex(isTraversal) + 1).map((part) => {
    if (part.type === "tag") return part.name;
    if (part.type === "attribute")
      return part.ignoreCase === "quirks" ? (part.name === "id" ? "#" : ".") + part.value : `[${part.name}`;
    if (part.type !== "pseudo" || !/^(is|where)$/.test(part.name) || part.data?.length !== 1) return "";
    return keyOf(part.data[0] as Selector[]);
  });
  return (keys.find((key) => /^[#.]/.test(key)) ?? keys.find(Boolean) ?? "").toLowerCase();
}

export interface Complex {
  /** Whose elements it styles: those of the sheet's own tree, its host, what its slots show, or a host's parts. */
  readonly reach: "tree" | "host" | "slotted" | "part";
  readonly key: string;
  readonly specificity: number;
  /** `holder` is the slot or the host, for a selector that reaches into another tree. */
  matches(subject: Subject, isQuirks: boolean, holder?: Subject): boolean;
}

export function complexOf(source: Selector[], checker: Checker): Complex {
  const at = source.findIndex((part) => part.type === "pseudo-element" && /^(slotted|part)$/.test(part.name));
  const crossing = at < 0 ? undefined : (source[at] as Selector & { name: "slotted" | "part"; data: string | null });
  const { parts, specificity } = checker.check(source);
  const matchers: Matcher[] = [];
  const matcher = (isQuirks: boolean): Matcher => {
    matchers[Number(isQuirks)] ??= matcherOf(
      crossing ? [...parts.slice(0, at), { type: SelectorType.Universal, namespace: null }] : parts,
      checker.extras,
      isQuirks,
    );
    return matchers[Number(isQuirks)] as Matcher;
  };
  if (!crossing) {
    const isHost = parts
      .slice(parts.findLastIndex(isTraversal) + 1)
      .some((part) => part.type === "pseudo" && JSON.stringify(part).includes(own("host")));
    return {
      reach: isHost ? "host" : "tree",
      key: isHost ? "" : keyOf(parts),
      specificity,
      matches: (subject, isQuirks) => matcher(isQuirks)(subject),
    };
  }
  const names = crossing.data?.trim().split(/\s+/) ?? invalid();
  const isPart = crossing.name === "part";
  const [inner, more] = checker.argument(isPart ? names.map((name) => `[part~="${name}"]`).join("") : names.join(" "));
  const after = matcherOf([{ type: SelectorType.Universal, namespace: null }, ...parts.slice(at + 1)], checker.extras);
  return {
    reach: crossing.name,
    key: "",
    specificity: specificity + (isPart ? 0 : more),
    matches: (subject, isQuirks, holder) =>
      holder !== undefined && inner(subject) && after(subject) && matcher(isQuirks)(holder),
  };
}
