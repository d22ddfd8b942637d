import type { ChildNode, DataNode, Element, ParentNode } from "domhandler";
import { isEqualNode } from "../../../../dom/clone.ts";
import { setState } from "../../../../dom/field-state.ts";
import { focusedElement } from "../../../../dom/focus.ts";
import { insert, setAttribute, setData } from "../../../../dom/mutate.ts";
import { isElement, isText } from "../../../../dom/nodes.ts";
import { childText } from "../../../../dom/text.ts";
import { contains, descendants } from "../../../../dom/walk.ts";
import { fieldType, isFillable } from "../../../../forms/controls.ts";
import { sanitize } from "../../../../forms/sanitize.ts";
import { matching } from "../../../common/lookup.ts";
import { idOf, isAlike, Morph } from "../../../common/morph.ts";
import { takeAttributes } from "../../../common/placing.ts";
import type { Four } from "./version.ts";

/** The fields that have a caret. */
const HAS_CARET = /^(text|search|url|tel|password|textarea)$/;

/** What was typed stays, unless the markup's value has changed and the field is not being typed in. */
export function syncAttributes(four: Four, old: Element, wanted: Element): void {
  const kept = Object.entries(old.attribs).filter(([name]) =>
    four.attributes.config.morphIgnore.some((start) => name.startsWith(start)),
  );
  const changed = takeAttributes(old, wanted);
  for (const [name, value] of kept) setAttribute(old, name, value);
  const isIdle = old !== focusedElement(four.runtime.document);
  const { value } = wanted.attribs;
  if (isIdle && isFillable(old) && value !== undefined && changed.includes("value"))
    setState(old, { value: sanitize(old, value), restored: true });
  if (isIdle && old.name === "textarea" && childText(old) !== childText(wanted))
    setState(old, { value: childText(wanted), restored: true });
  if (changed.some((name) => /^(data-)?hx-/.test(name))) four.unwire(old);
}

/** The morph that htmx 4 has built in. It looks a few siblings ahead for equal nodes, to keep what only moves. */
export class FourMorph extends Morph {
  readonly #four: Four;

  constructor(four: Four, target: Element, content: ParentNode) {
    super(target, content);
    this.#four = four;
  }

  protected match(wanted: ChildNode, start: ChildNode, end: ChildNode | null): ChildNode | undefined {
    if (!isElement(wanted)) return isText(wanted) && isText(start) ? start : undefined;
    const ids = this.idsIn(wanted)?.size ?? 0;
    if (idOf(wanted) && ids === 0) return undefined;
    const focused = focusedElement(this.#four.runtime.document);
    const typedIn = focused && HAS_CARET.test(fieldType(focused)) ? focused : undefined;
    let plain: ChildNode | undefined;
    let displaced = 0;
    let looks = this.#four.attributes.config.morphScanLimit;
    for (let old: ChildNode | null = start; old && old !== end; old = old.next) {
      const held = this.idsIn(old)?.size ?? 0;
      if (isAlike(old, wanted) && (wanted.name !== "script" || isEqualNode(old, wanted))) {
        if (this.sharesIds(old, wanted) || (held === 0 && looks > 0 && isEqualNode(old, wanted))) return old;
        if (held === 0) plain ??= old;
      }
      displaced += held;
      if (displaced > ids || (typedIn && isElement(old) && contains(old, typedIn)) || (--looks < 1 && ids === 0)) break;
    }
    return plain && !this.#isWantedLater(plain, wanted) ? plain : undefined;
  }

  protected update(old: ChildNode, wanted: ChildNode): void {
    if (!isElement(old) || !isElement(wanted)) return void setData(old as DataNode, (wanted as DataNode).data);
    const { morphSkip, morphSkipChildren } = this.#four.attributes.config;
    if (morphSkip && matching(morphSkip)(old)) return;
    syncAttributes(this.#four, old, wanted);
    if (morphSkipChildren && matching(morphSkipChildren)(old)) return;
    if (!isEqualNode(old, wanted) || [wanted, ...descendants(wanted)].some(({ name }) => name === "template"))
      this.children(old, wanted);
  }

  protected create(wanted: ChildNode): ChildNode {
    return wanted;
  }

  protected override passOver(old: ChildNode, wanted: ChildNode, end: ChildNode | null): void {
    if (old.parent && isElement(old) && (this.idsIn(old) || this.#isWantedLater(old, wanted)))
      insert(old.parent, old, end);
    else this.discard(old);
  }

  protected override discard(old: ChildNode): void {
    if (isElement(old) && !this.idsIn(old)) this.#four.unwire(old);
    super.discard(old);
  }

  #isWantedLater(old: ChildNode, wanted: ChildNode): boolean {
    let later = wanted.next;
    for (let looks = this.#four.attributes.config.morphScanLimit; later && looks > 0; looks--, later = later.next)
      if (isEqualNode(old, later)) return true;
    return false;
  }
}
