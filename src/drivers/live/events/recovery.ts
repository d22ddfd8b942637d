import type { Element } from "domhandler";
import type { HtmlDocument } from "../../../dom/nodes.ts";
import { hasAttribute } from "../../../dom/nodes.ts";
import { descendants } from "../../../dom/walk.ts";
import { fieldType } from "../../../forms/controls.ts";
import { controlsOf } from "../../../forms/owner.ts";
import type { View } from "../view.ts";
import type { Views } from "../views.ts";
import type { Commands } from "./commands.ts";
import { eventValue, formFields, type SavedForm } from "./values.ts";

const isRecoverable = ({ name, attribs }: Element): boolean =>
  name === "form" && Boolean(attribs.id) && attribs["phx-change"] !== undefined;

/** Tells views that have joined again what their forms held when the socket was lost. */
export class Recovery {
  readonly #document: HtmlDocument;
  readonly #views: Views;
  readonly #commands: Commands;
  readonly #saved = new Map<string | undefined, SavedForm>();

  constructor(document: HtmlDocument, views: Views, commands: Commands) {
    this.#document = document;
    this.#views = views;
    this.#commands = commands;
  }

  save(): void {
    for (const form of descendants(this.#document).filter(isRecoverable)) {
      const view = this.#views.ownerOf(form);
      const inputs = controlsOf(form).filter((input) => input.attribs.name && !hasAttribute(input, "phx-change"));
      const target = inputs.find((input) => fieldType(input) !== "hidden") ?? inputs[0];
      if (!view?.mounts || !target || form.attribs["phx-auto-recover"] === "ignore") continue;
      this.#saved.set(form.attribs.id, {
        binding: form.attribs["phx-change"],
        fields: formFields(form, view.dialect, target.name === "button" ? target : undefined),
        meta: { _target: target.attribs.name, ...eventValue(form, undefined, undefined) },
      });
    }
  }

  /** `view` has joined. Each of its forms that is what it was sends what it held. */
  joined(view: View): void {
    if (this.#saved.size === 0) return;
    for (const form of descendants(this.#document).filter(isRecoverable)) {
      const { id, "phx-change": binding, "phx-auto-recover": instead } = form.attribs;
      const recovered = this.#saved.get(id);
      if (!recovered || recovered.binding !== binding || this.#views.ownerOf(form) !== view) continue;
      this.#saved.delete(id);
      this.#commands.run(instead || (binding as string), { type: "change", source: form, view, recovered });
    }
  }

  /** The page is at rest: a form that comes later is a new one. */
  end(): void {
    this.#saved.clear();
  }
}
