import type { Element } from "domhandler";
import { aString, checkedOptions, type Rules } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { clip, list, quote } from "../errors/wording.ts";
import { isPlainObject, parseJson } from "../support/objects.ts";

/** Which component `getSvelte` reads. With neither option, it is the first. */
export interface SvelteOptions {
  /** The component's `data-name`. */
  name?: string;
  /** The `id` of its element. */
  id?: string;
}

/** What the server gave a LiveSvelte component. */
export interface SvelteComponent {
  /** Its `data-name`. */
  name: string | null;
  /** The `id` of its element. */
  id: string | null;
  /** The JSON of `data-props`, or `{}`. With `data-use-diff="true"`, an update leaves only the changed keys. */
  props: Record<string, unknown>;
  /** The markup of each slot, or `{}`. */
  slots: Record<string, string>;
  /** Whether `data-ssr` is present and not `"false"`. */
  ssr: boolean;
}

const RULES: Rules<SvelteOptions> = { name: aString, id: aString };

const labelOf = ({ attribs }: Element): string => `${attribs["data-name"] ?? ""}#${attribs.id ?? ""}`;

function jsonOf(component: Element, attribute: string): Record<string, unknown> {
  const json = component.attribs[attribute] || "{}";
  const parsed = parseJson(json);
  if (isPlainObject(parsed)) return parsed;
  throw new ElementError(`The ${attribute} of ${labelOf(component)} is no JSON object: ${clip(json)}`);
}

/** The first LiveSvelte component among `elements` that fits the options. */
export function readSvelte(elements: readonly Element[], options: unknown): SvelteComponent {
  const { name, id } = checkedOptions<SvelteOptions>("getSvelte()", options, RULES);
  const components = elements.filter(({ attribs }) => attribs["phx-hook"] === "SvelteHook");
  const component = components.find(
    ({ attribs }) => (name === undefined || attribs["data-name"] === name) && (id === undefined || attribs.id === id),
  );
  if (!component) {
    const wanted =
      (name === undefined ? "" : ` named ${quote(name)}`) + (id === undefined ? "" : ` with the id ${quote(id)}`);
    throw new ElementError(`There is no Svelte component${wanted}. Components: ${list(components, labelOf)}.`);
  }
  const { attribs } = component;
  const slots = Object.entries(jsonOf(component, "data-slots"));
  return {
    name: attribs["data-name"] ?? null,
    id: attribs.id ?? null,
    props: jsonOf(component, "data-props"),
    slots: Object.fromEntries(
      slots.map(([slot, encoded]) => [slot, Buffer.from(String(encoded), "base64").toString()]),
    ),
    ssr: (attribs["data-ssr"] ?? "false") !== "false",
  };
}
