import type { Element } from "domhandler";
import { parentElement, type Test } from "../../../dom/walk.ts";
import type { SourceElement } from "../render/source.ts";

/** What the client knows about an element. It lives as long as the element does. */
export interface Memory {
  /** What it was last patched from. Undefined if it comes from the HTTP render. */
  source?: SourceElement;
  /** The `<template>` that it was teleported from. */
  portal?: Element;
  /** It is a row of a stream. */
  streamed?: boolean;
  /** Its `phx-mounted` has run. */
  mounted?: boolean;
  /** The field has had a change event, or been submitted. */
  used?: boolean;
  /** Of a form: the button of its last submission. */
  submitter?: Element | undefined;
  /** How many of its events await their replies. */
  unanswered?: number;
  /** Of a field whose form is being submitted: the patch that waits for that to end. */
  lock?: { deferred?: () => void } | undefined;
  /** What JS commands did, which is done again after every patch. */
  display?: string;
  classes?: Map<string, boolean>;
  attributes?: Map<string, string | undefined>;
  /** Names and patterns of attributes that patches leave alone. */
  ignored?: readonly string[];
}

const memories = new WeakMap<Element, Memory>();

/** For reading only: it makes none. */
export const recall = (element: Element): Readonly<Memory> | undefined => memories.get(element);

export function memoryOf(element: Element): Memory {
  let memory = memories.get(element);
  if (!memory) {
    memory = {};
    memories.set(element, memory);
  }
  return memory;
}

/** The parent as the server's template has it: teleported content belongs to its portal. */
export const logicalParent = (element: Element): Element | undefined =>
  memories.get(element)?.portal ?? parentElement(element);

export function logicalClosest(element: Element | undefined, test: Test): Element | undefined {
  let candidate = element;
  while (candidate && !test(candidate)) candidate = logicalParent(candidate);
  return candidate;
}
