import type { Unshadowed } from "../../support/unshadowed.ts";
import type { FieldValue, PageNode, Trace, View } from "../format.ts";

/** Builds a view in an empty frame. Gives the elements to outline, unshadowed, and sentences on what it lacks. */
export type Rebuild = (
  frame: HTMLIFrameElement,
  view: View,
) => { targets: Element[]; missing: string[]; isCut: boolean };

/** Runs in the viewer. A page is made node by node, since scripts make trees that no markup gives. */
export function createRebuilder({ trees, assets }: Trace, plain: Unshadowed): Rebuild {
  const HTML = "http://www.w3.org/1999/xhtml";
  const REFERENCE = /passerby-asset:(\d+)/g;
  const missing = new Set<string>();

  /** `importers` are the sheets that it is inside of. */
  function resolved(text: string, importers: readonly number[] = []): string {
    return text.replace(REFERENCE, (_, digits: string) => {
      const asset = assets[Number(digits)];
      if (asset && "data" in asset) return asset.data;
      return `data:text/css;charset=utf-8,${encodeURIComponent(sheetAt(Number(digits), importers))}`;
    });
  }

  function sheetAt(position: number, importers: readonly number[]): string {
    const asset = assets[position];
    if (asset && "missing" in asset) missing.add(`The trace lacks the file ${asset.missing}`);
    return asset && "css" in asset && !importers.includes(position)
      ? resolved(asset.css, [...importers, position])
      : "";
  }

  function emptied(frame: HTMLIFrameElement, isQuirks: boolean): Document | undefined {
    const inner = frame.contentDocument;
    inner?.open();
    inner?.write(isQuirks ? "" : "<!DOCTYPE html>");
    inner?.close();
    inner?.documentElement.remove();
    return inner ?? undefined;
  }

  /** The parser takes names that the DOM's own functions refuse, such as `@click`. */
  function attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch {
      return undefined;
    }
  }

  function create(owner: Document, [, name, attributes = {}, namespace = HTML]: PageNode): Element {
    const isLinked = name === "link";
    const element =
      attempt(() => plain(owner).createElementNS(namespace, isLinked ? "style" : name)) ??
      plain(owner).createElement("span");
    for (const [key, value] of Object.entries(attributes)) attempt(() => element.setAttribute(key, resolved(value)));
    const [, position] = (isLinked && /^passerby-asset:(\d+)/.exec(attributes.href ?? "")) || [];
    if (position) element.textContent = sheetAt(Number(position), []);
    else if (isLinked) element.textContent = `@import ${JSON.stringify(attributes.href)};`;
    return element;
  }

  function build(root: Document, nodes: readonly PageNode[]): (Node | undefined)[] {
    const made: (Node | undefined)[] = [];
    const early = root.createDocumentFragment();
    for (const node of nodes) {
      const [position, name, attributes] = node;
      const parent = position < 0 ? root : made[position];
      const owner = parent && (plain(parent).ownerDocument ?? (parent as Document));
      if (!parent || !owner) made.push(undefined);
      else if (!attributes)
        made.push(
          attempt(() =>
            plain(parent).appendChild(
              plain(owner).createTextNode(plain(parent).nodeName === "STYLE" ? resolved(name) : name),
            ),
          ),
        );
      else if (name === "#shadow") made.push(attempt(() => (parent as Element).attachShadow({ mode: "open" })));
      else if (name === "#document") made.push(emptied(parent as HTMLIFrameElement, false));
      else {
        // A document has room for one element, so the sheets beside that go inside it.
        const home = parent !== owner ? parent : (plain(owner).documentElement ?? (name === "style" ? early : owner));
        made.push(plain(home).appendChild(create(owner, node)));
        if (home === owner) plain(owner).documentElement.append(early);
      }
    }
    return made;
  }

  function fill(field: HTMLInputElement, value: FieldValue): void {
    if (typeof value === "string") field.value = value;
    else if (typeof value === "boolean")
      Reflect.set(field, field.localName === "option" ? "selected" : "checked", value);
    else {
      const transfer = new DataTransfer();
      for (const name of value) transfer.items.add(new File([], name));
      field.files = transfer.files;
    }
  }

  function raise(element: HTMLElement): void {
    if (element.popover) return void attempt(() => element.showPopover());
    element.removeAttribute("open");
    attempt(() => (element as HTMLDialogElement).showModal());
  }

  return (frame, view) => {
    const { nodes = [], isQuirks = false, isCut = false } = trees[view.tree] ?? {};
    missing.clear();
    const made = build(emptied(frame, isQuirks) as Document, nodes);
    const elementsAt = (positions: readonly number[]): HTMLElement[] =>
      positions.flatMap((position) => (made[position] ? [plain(made[position] as HTMLElement)] : []));
    for (const [position, value] of view.fields) attempt(() => fill(made[position] as HTMLInputElement, value));
    for (const [state, positions] of Object.entries(view.states))
      for (const element of elementsAt(positions))
        element.setAttribute("data-passerby", `${element.getAttribute("data-passerby") ?? ""} ${state}`);
    for (const element of elementsAt(view.topLayer)) raise(element);
    return {
      targets: elementsAt(view.targets),
      isCut,
      missing: [...(isCut ? ["The page is too large, so its end is left out."] : []), ...missing],
    };
  };
}
