import type { FieldChange, Realm } from "./protocol.ts";
import type { Reader } from "./reader.ts";

export interface Fields {
  /** Gives whether the focus moved. */
  focus(element: Element | undefined): boolean;
  hasFocus(element: Element): boolean;
  /** Whether a checkbox or radio button has taken a click since the last call, and no listener has put it back. */
  takeToggled(): boolean;
  /** Selects all of a field's text, for typing to replace. Gives false if it takes no typing. */
  selectText(field: Element): boolean;
  /** Raises what follows the input event of typing. `key` is the last that went up, if the page is to hear it. */
  endTyping(field: Element, key: string | undefined): void;
  /** Sets a field as a picker does. Without `isHeard` it raises no event. */
  set(field: Element, change: FieldChange, isHeard: boolean): void;
  /** Raises a field's input and change events. */
  announce(field: Element): void;
  /** Gives the hidden inputs called `name` these values, one each. It adds and removes inputs to fit. */
  setHidden(form: HTMLFormElement, name: string, values: readonly string[]): void;
}

/** Runs in the page. Changes fields where a person would use a picker, which no input can reach. */
export function createFields({ plain }: Realm, { elementOf, focusedElement }: Reader): Fields {
  type TextField = HTMLInputElement | HTMLTextAreaElement;
  /** The value of a field at the change event that `endTyping` raised. The browser's own, at the blur, would repeat it. */
  const committed = new WeakMap<EventTarget, string>();

  addEventListener(
    "change",
    (event) => {
      const field = event.target as TextField;
      if (event.isTrusted && committed.get(field) === field.value) event.stopImmediatePropagation();
    },
    true,
  );

  const { scheduler } = window as unknown as { scheduler: { postTask(task: () => void, options: object): void } };
  let toggle: { hasHeld: boolean } | undefined;

  addEventListener(
    "click",
    (event) => {
      const [box] = event.composedPath();
      if (!(box instanceof HTMLInputElement) || !/^(checkbox|radio)$/.test(box.type)) return;
      const current = { wanted: box.checked, hasHeld: false };
      toggle = current;
      // After all listeners, and before any answer of a server.
      scheduler.postTask(() => Object.assign(current, { hasHeld: box.checked === current.wanted }), {
        priority: "user-blocking",
      });
    },
    true,
  );

  function takeToggled(): boolean {
    const hasHeld = toggle?.hasHeld === true;
    toggle = undefined;
    return hasHeld;
  }

  const isTextField = (field: Element): field is TextField =>
    field instanceof HTMLTextAreaElement ||
    (field instanceof HTMLInputElement && /^(text|search|url|tel|email|password|number)$/.test(field.type));

  /** A frame's body is its active element even while the keys go to another frame. */
  function hasFocus(element: Element): boolean {
    const { activeElement, body } = plain(plain(element).getRootNode() as Document);
    return activeElement === element && (element !== body || plain(document).hasFocus());
  }

  function focus(element: Element | undefined): boolean {
    const before = focusedElement();
    if (!element) {
      if (before) plain(before as HTMLElement).blur();
      return before !== undefined;
    }
    if (hasFocus(element)) return false;
    const own = plain(element as HTMLElement);
    if (element === plain(document).body) window.focus();
    own.focus();
    if (hasFocus(element) && (isTextField(element) || own.isContentEditable))
      getSelection()?.modify("move", "forward", "documentboundary");
    return true;
  }

  function selectText(field: Element): boolean {
    focus(field);
    if (isTextField(field)) field.select();
    else if ((field as HTMLElement).isContentEditable) getSelection()?.selectAllChildren(field);
    else return false;
    return hasFocus(field);
  }

  function announce(field: Element): void {
    field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
    field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  function endTyping(field: Element, key: string | undefined): void {
    if (key) field.dispatchEvent(new KeyboardEvent("keyup", { key, bubbles: true, composed: true }));
    if (!isTextField(field)) return;
    committed.set(field, field.value);
    field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  function setOptions(select: HTMLSelectElement, wanted: readonly (number | string)[]): void {
    const options = wanted.map((each) =>
      typeof each === "string" ? select.appendChild(new Option(each, each)) : elementOf(each),
    );
    if (select.multiple) for (const option of select.options) option.selected = options.includes(option);
    else select.selectedIndex = (options[0] as HTMLOptionElement | undefined)?.index ?? -1;
  }

  function set(field: Element, change: FieldChange, isHeard: boolean): void {
    const input = field as HTMLInputElement;
    // React hears of a checkbox by its click alone.
    if ("checked" in change && isHeard && (change.checked || input.type === "checkbox")) {
      if (input.checked !== change.checked) input.click();
      return;
    }
    if ("checked" in change) input.checked = change.checked;
    else if ("options" in change) setOptions(field as HTMLSelectElement, change.options);
    else if ("files" in change) {
      const transfer = new DataTransfer();
      for (const { name, base64, ...options } of change.files)
        transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name, options));
      input.files = transfer.files;
    } else if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) {
      // Past the setter that React puts on the element, which would take the new value for its own.
      Reflect.set(Object.getPrototypeOf(field), "value", change.value, field);
    } else field.textContent = change.value;
    if (isHeard) announce(field);
  }

  function setHidden(form: HTMLFormElement, name: string, values: readonly string[]): void {
    const inputs = [...plain(plain(form).getRootNode() as Document).querySelectorAll("input")].filter(
      (input) => input.form === form && input.type === "hidden" && input.name === name,
    );
    for (const surplus of inputs.slice(values.length)) surplus.remove();
    values.forEach((value, index) => {
      const input =
        inputs[index] ??
        plain(form).appendChild(Object.assign(plain(document).createElement("input"), { type: "hidden", name }));
      input.value = value;
    });
  }

  return { focus, hasFocus, takeToggled, selectText, endTyping, set, announce, setHidden };
}
