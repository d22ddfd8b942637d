// A search by text among nested elements would read the inner ones again for each around them. Here the outermost
// is read once, and the text of each inside it is a stretch of that.

import type { Element, ParentNode } from "domhandler";
import { isElement } from "./nodes.ts";
import { holdsContent, shownTextOf, TextGatherer, textOf } from "./read-text.ts";
import { childrenWithShadow } from "./shadow.ts";
import type { Text } from "./text.ts";
import { textMatcher, tidy, tidyPiece } from "./text.ts";
import { isVisible } from "./visibility.ts";
import type { Test } from "./walk.ts";
import { contains } from "./walk.ts";

type Stretch = readonly [start: number, end: number];

/** The tidy text of an element, with the stretch of each element in it. */
class TextMap extends TextGatherer {
  readonly stretches = new Map<ParentNode, Stretch>();
  #endsInSpace = true;

  protected override gathered(parent: ParentNode, start: number): void {
    this.stretches.set(parent, [start, this.text.length]);
  }

  protected override add(piece: string): void {
    const tidied = tidyPiece(piece);
    const added = this.#endsInSpace ? tidied.trimStart() : tidied;
    if (added) this.#endsInSpace = added.endsWith(" ");
    super.add(added);
  }
}

/** A test of elements by their text. It serves one search, since it keeps what it has read. */
export function textTest(wanted: Text, exact: boolean, seenOnly: boolean): Test {
  const matches = textMatcher(wanted, exact);
  const needle = typeof wanted === "string" && !exact ? tidy(wanted) : undefined;
  let previous: Element | undefined;
  let map: TextMap | undefined;
  /** The first occurrence of the needle at or after `from`. */
  let hit = { from: Infinity, at: -1 };

  function matchesStretch({ text }: TextMap, [start, end]: Stretch): boolean {
    if (needle === undefined) return matches(text.slice(start, end).trim());
    if (start < hit.from || (hit.at >= 0 && hit.at < start)) hit = { from: start, at: text.indexOf(needle, start) };
    return hit.at >= 0 && hit.at + needle.length <= end;
  }

  return (element) => {
    if (seenOnly && !isVisible(element)) return matches("");
    // Most searches meet no nesting, and never pay for a map.
    if (!map?.stretches.has(element) && previous && !map?.stretches.has(previous) && contains(previous, element)) {
      map = new TextMap(seenOnly).gather(previous);
      hit = { from: Infinity, at: -1 };
    }
    previous = element;
    const stretch = map?.stretches.get(element);
    return map && stretch ? matchesStretch(map, stretch) : matches(seenOnly ? shownTextOf(element) : textOf(element));
  };
}

/** The innermost element below `parent` whose text contains `text`, on the first path that has one. */
export function holderOf(parent: ParentNode, text: Text): Element | undefined {
  const holds = textTest(text, false, false);
  let holder: Element | undefined;
  for (;;) {
    const child = childrenWithShadow(holder ?? parent)
      .filter(isElement)
      .find((each) => holdsContent(each) && holds(each));
    if (!child) return holder;
    holder = child;
  }
}
