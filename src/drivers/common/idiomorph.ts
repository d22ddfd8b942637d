import { type ChildNode, Comment, type DataNode, type Element, isComment, type ParentNode } from "domhandler";
import { cloneElement } from "../../dom/clone.ts";
import { createText } from "../../dom/create.ts";
import { setState } from "../../dom/field-state.ts";
import { focusedElement } from "../../dom/focus.ts";
import { setAttribute, setData } from "../../dom/mutate.ts";
import { documentOf, isElement } from "../../dom/nodes.ts";
import { ancestor, contains } from "../../dom/walk.ts";
import { fieldType, isCheckable, isFillable } from "../../forms/controls.ts";
import { isMultiple } from "../../forms/options.ts";
import { checkedness, currentValue, resetField, selectedOptions, setChecked, setSelection } from "../../forms/state.ts";
import { isAlike, Morph } from "./morph.ts";
import { takeAttributes } from "./placing.ts";

export interface IdiomorphOptions {
  /** Whether an old element is left as it is, and not removed either. `wanted` is what it would have become. */
  readonly spares?: (old: Element, wanted: Element | undefined) => boolean;
  /** Whether a new element is left out. */
  readonly refuses?: (wanted: Element) => boolean;
  readonly ignoreActive?: boolean;
  readonly ignoreActiveValue?: boolean;
}

function setSelected(option: Element, isOn: boolean): void {
  const select = ancestor(option, "select");
  if (!select) return;
  const others = isMultiple(select) || !isOn ? selectedOptions(select).filter((each) => each !== option) : [];
  if (isOn || isMultiple(select)) setSelection(select, isOn ? [...others, option] : others);
  else resetField(select);
}

/** What the visitor has typed or chosen gives way to what the new markup says. */
function takeState(old: Element, wanted: Element): void {
  const isOn = checkedness(wanted);
  if (isOn !== undefined && isOn !== checkedness(old)) {
    if (isCheckable(old)) setChecked(old, isOn);
    else setSelected(old, isOn);
    setAttribute(old, isCheckable(old) ? "checked" : "selected", isOn ? "" : undefined);
  } else if (isFillable(old) && fieldType(old) !== "file" && currentValue(old) !== currentValue(wanted)) {
    setState(old, { value: currentValue(wanted), restored: true });
  }
}

/** The morph of Turbo, and of htmx 2's extension. */
export class Idiomorph extends Morph {
  readonly #options: IdiomorphOptions;
  readonly #focused: Element | undefined;

  constructor(target: Element, content: ParentNode, options: IdiomorphOptions = {}) {
    super(target, content);
    const document = documentOf(target);
    this.#options = options;
    this.#focused = document && focusedElement(document);
  }

  protected match(wanted: ChildNode, start: ChildNode, end: ChildNode | null): ChildNode | undefined {
    let plain: ChildNode | undefined;
    // Old nodes that suit what comes next: after two of them, a plain match further on would cost more than it keeps.
    let suitingLater = 0;
    let later = wanted.next;
    for (let old: ChildNode | null = start; old && old !== end; old = old.next) {
      if (isAlike(old, wanted)) {
        if (this.sharesIds(old, wanted)) return old;
        if (!plain && suitingLater < 2 && !this.idsIn(old)) plain = old;
      }
      if (plain && !this.idsIn(wanted)) break;
      if (!plain && later && isAlike(old, later)) {
        suitingLater++;
        later = later.next;
      }
      if (this.#focused && isElement(old) && contains(old, this.#focused)) break;
    }
    return plain;
  }

  protected update(old: ChildNode, wanted: ChildNode): void {
    if (!isElement(old) || !isElement(wanted)) return void setData(old as DataNode, (wanted as DataNode).data);
    const { spares, ignoreActive, ignoreActiveValue } = this.#options;
    const isActive = old === this.#focused;
    if ((isActive && ignoreActive) || spares?.(old, wanted)) return;
    const { value } = old.attribs;
    takeAttributes(old, wanted);
    if (isActive && ignoreActiveValue) return void setAttribute(old, "value", value);
    takeState(old, wanted);
    this.children(old, wanted);
  }

  protected create(wanted: ChildNode): ChildNode | undefined {
    // A copy, since an option's or radio button's state depends on the others that are still to be compared.
    if (isElement(wanted)) return this.#options.refuses?.(wanted) ? undefined : cloneElement(wanted);
    return isComment(wanted) ? new Comment(wanted.data) : createText((wanted as DataNode).data);
  }

  protected override discard(old: ChildNode): void {
    if (!isElement(old) || this.idsIn(old) || !this.#options.spares?.(old, undefined)) super.discard(old);
  }
}
