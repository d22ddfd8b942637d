import type { Changes, ElementSpec, FieldValue, NodeSpec, Realm } from "./protocol.ts";

export interface Reader {
  idOf(element: Element): number;
  /** The element with this id, if it is still on the page. */
  elementOf(id: number): Element | undefined;
  shadowRoots(): ShadowRoot[];
  focusedElement(): Element | undefined;
  /** What has changed since the last call. */
  read(): Changes;
  /** Notes that the page may look different without any change to its tree. */
  invalidate(): void;
}

/** Runs in the page. Reads its tree, fields and styles, and after the first time only what has changed. */
export function createReader({ plain, formAssociated }: Realm, onChange: () => void): Reader {
  const HTML = "http://www.w3.org/1999/xhtml";
  const STATES = ["modal", "popover-open", "target", "hover", "indeterminate", "invalid", "user-invalid", "user-valid"];
  const ids = new WeakMap<Element, number>();
  const elements = new Map<number, Element>();
  const roots = new Set<Document | ShadowRoot>([document]);
  const lastValues = new WeakMap<Element, string>();
  const lastStyles = new WeakMap<Element, string>();
  const added = new Set<Node>();
  /** Each with whether its children have changed too. */
  const changed = new Map<Node, boolean>([[document, true]]);
  let lastId = 0;
  let pruneAt = 0;
  let sheets = "";
  let isStale = true;

  function note(records: MutationRecord[]): void {
    for (const { type, target, addedNodes } of records) {
      const parent = type === "characterData" ? target.parentNode : target;
      const node = parent instanceof ShadowRoot ? parent.host : parent;
      // Until the first reading everything is new, and a page that is being parsed would only fill these up.
      if (!node || lastId === 0) continue;
      changed.set(node, type !== "attributes" || changed.get(node) === true);
      for (const child of addedNodes) added.add(child);
    }
    if (records.length === 0) return;
    invalidate();
    onChange();
  }

  function invalidate(): void {
    isStale = true;
  }

  const observer = new MutationObserver(note);
  const observe = (root: Node): void =>
    observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  observe(document);

  // No observer hears of a shadow tree that an element gets later.
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (init) {
    changed.set(this, true);
    invalidate();
    return attachShadow.call(this, init);
  };

  function idOf(element: Element): number {
    const id = ids.get(element) ?? ++lastId;
    ids.set(element, id);
    elements.set(id, element);
    return id;
  }

  function childrenOf(parent: Node, isNew: boolean): NodeSpec[] {
    const specs: NodeSpec[] = [];
    for (let node = plain(parent).firstChild; node; node = plain(node).nextSibling) {
      if (node instanceof Element) {
        const known = isNew || added.has(node) ? undefined : ids.get(node);
        specs.push(known ?? describe(node, true, true));
      } else if (node instanceof Text) specs.push(node.data);
      else if (node instanceof Comment) specs.push({ comment: node.data });
      else if (node instanceof DocumentType) specs.push({ doctype: node.name });
    }
    return specs;
  }

  function describe(element: Element, withChildren: boolean, isNew: boolean): ElementSpec {
    const attributes: Record<string, string> = Object.create(null);
    const { shadowRoot, namespaceURI, localName, attributes: all } = plain(element);
    for (const { name, value } of all) attributes[name] = value;
    const isNewRoot = shadowRoot !== null && !roots.has(shadowRoot);
    if (isNewRoot) {
      roots.add(shadowRoot);
      observe(shadowRoot);
    }
    if (isNew) {
      changed.delete(element);
      lastValues.delete(element);
      lastStyles.delete(element);
    }
    const isTemplate = element instanceof HTMLTemplateElement;
    return [
      idOf(element),
      localName,
      attributes,
      withChildren ? childrenOf(isTemplate ? element.content : element, isNew || isTemplate) : null,
      namespaceURI === HTML ? null : (namespaceURI ?? ""),
      shadowRoot && (withChildren || isNewRoot) ? childrenOf(shadowRoot, isNew || isNewRoot) : null,
    ];
  }

  function isInAdded(node: Node | null): boolean {
    for (let at = node; at; at = at instanceof ShadowRoot ? at.host : plain(at).parentNode)
      if (added.has(at)) return true;
    return false;
  }

  function readTree(): ElementSpec[] {
    const specs: ElementSpec[] = [];
    for (const [node, withChildren] of changed) {
      if (node === document) specs.push([0, "", {}, childrenOf(document, lastId === 0), null, null]);
      else if (node instanceof Element && plain(node).isConnected && ids.has(node) && !isInAdded(node))
        specs.push(describe(node, withChildren, false));
    }
    return specs;
  }

  /** What a field holds, and what it would hold by its markup. */
  function valuesOf(field: Element): [now: FieldValue, initial: FieldValue | undefined] | undefined {
    if (field instanceof HTMLSelectElement) return [Array.from(field.selectedOptions, ({ index }) => index), undefined];
    if (field instanceof HTMLTextAreaElement) return [field.value, field.defaultValue];
    if (!(field instanceof HTMLInputElement) || /^(hidden|submit|reset|button|image)$/.test(field.type))
      return undefined;
    if (field.files) return [{ files: Array.from(field.files, ({ name }) => name) }, { files: [] }];
    const isCheckable = field.type === "checkbox" || field.type === "radio";
    return isCheckable ? [field.checked, field.defaultChecked] : [field.value, field.defaultValue];
  }

  function readFields(): Changes["fields"] {
    const fields: Changes["fields"] = [];
    for (const root of roots) {
      for (const field of plain(root).querySelectorAll("input, select, textarea")) {
        const [value, initial] = valuesOf(field) ?? [];
        if (value === undefined) continue;
        const text = JSON.stringify(value);
        const isNews = text !== (lastValues.get(field) ?? JSON.stringify(initial));
        // An option may have been replaced by another in the same position.
        if (isNews || (field instanceof HTMLSelectElement && changed.size > 0)) fields.push([idOf(field), value]);
        // One that still follows its markup stays unlisted, and so follows it in the tab's copy too.
        if (isNews) lastValues.set(field, text);
      }
    }
    return fields;
  }

  function readStyles(element: Element, styles: Changes["styles"]): void {
    const { display, visibility, contentVisibility } = getComputedStyle(element);
    const values = `${display},${visibility},${contentVisibility}`;
    if (values !== lastStyles.get(element)) styles.push([idOf(element), values]);
    lastStyles.set(element, values);
    if (display === "none") return;
    const { shadowRoot } = plain(element);
    for (const parent of shadowRoot ? [shadowRoot, element] : [element]) {
      for (let child = plain(parent).firstElementChild; child; child = plain(child).nextElementSibling)
        readStyles(child, styles);
    }
  }

  /** Changes with the sheets and the number of their rules, which scripts alter unseen. Empty if there are none. */
  function sheetsSignature(): string {
    const sizeOf = (sheet: CSSStyleSheet): string => {
      try {
        return `${sheet.disabled}${sheet.cssRules.length}`;
      } catch {
        return `${sheet.disabled}`;
      }
    };
    return [...roots]
      .flatMap((root) => [...plain(root).styleSheets, ...plain(root).adoptedStyleSheets].map(sizeOf))
      .join();
  }

  function readStates(): Record<string, number[]> {
    const selectors = [...STATES.map((name) => `:${name}`), ":not(:defined)", formAssociated];
    const states: Record<string, number[]> = {};
    const found = [...roots].flatMap((root) => [...plain(root).querySelectorAll(selectors.join())]);
    for (const selector of selectors)
      states[selector] = found.filter((each) => plain(each).matches(selector)).map(idOf);
    return states;
  }

  function focusedElement(): Element | undefined {
    const { activeElement, body } = plain(document);
    let focused = activeElement;
    for (let inner = focused; inner; inner = plain(inner).shadowRoot?.activeElement ?? null) focused = inner;
    return focused && (focused !== body || body.isContentEditable) ? focused : undefined;
  }

  function prune(): void {
    for (const root of roots) if (!plain(root).isConnected) roots.delete(root);
    if (elements.size < pruneAt) return;
    for (const [id, element] of elements) if (!plain(element).isConnected) elements.delete(id);
    pruneAt = 2 * elements.size + 1000;
  }

  function read(): Changes {
    note(observer.takeRecords());
    prune();
    const specs = readTree();
    const fields = readFields();
    const signature = sheetsSignature();
    const isAnimated = plain(document)
      .getAnimations()
      .some(({ playState }) => playState === "running");
    const isRestyled = isStale || isAnimated || fields.length > 0 || signature !== sheets;
    const styles: Changes["styles"] = [];
    const { documentElement } = plain(document);
    if (isRestyled && documentElement) readStyles(documentElement, styles);
    const focused = focusedElement();
    changed.clear();
    added.clear();
    sheets = signature;
    isStale = isAnimated;
    return {
      elements: specs,
      fields,
      styles,
      states: isRestyled ? readStates() : undefined,
      focused: focused && idOf(focused),
    };
  }

  function elementOf(id: number): Element | undefined {
    const element = elements.get(id);
    return element && plain(element).isConnected ? element : undefined;
  }

  const shadowRoots = (): ShadowRoot[] => [...roots].filter((root) => root instanceof ShadowRoot);

  return { idOf, elementOf, shadowRoots, focusedElement, read, invalidate };
}
