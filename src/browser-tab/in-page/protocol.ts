// What the tab and its agent in the page say to each other. An element goes by a number, and the document by 0.

import type { Unshadowed } from "../../support/unshadowed.ts";
import type { StepEnd } from "../step-end.ts";

/** What a session tells each of its pages. */
export interface PageSettings {
  readonly stepEnd: StepEnd;
  /** The option `background`: texts, and the source and flags of patterns. */
  readonly background: readonly (string | readonly [source: string, flags: string])[];
  /** Whether a live view that cannot join is an error. */
  readonly expectsLive: boolean;
  /** Selects the custom elements that a label can name. */
  readonly formAssociated: string;
}

/** What every part of the agent has. Whatever may be a form or the document is read through `plain`. */
export interface Realm extends PageSettings {
  readonly plain: Unshadowed;
}

/** An element that the tab already has, a text, a comment, a doctype, or a description. */
export type NodeSpec = number | string | { comment: string } | { doctype: string } | ElementSpec;

/** `children` and `shadow` are null where they have not changed. A template's children are its content. */
export type ElementSpec = [
  id: number,
  name: string,
  attributes: Record<string, string>,
  children: NodeSpec[] | null,
  namespace: string | null,
  shadow: NodeSpec[] | null,
];

/** A text, a checkedness, the positions of a select's chosen options, or the names of files. */
export type FieldValue = string | boolean | number[] | { files: string[] };

export interface Changes {
  readonly elements: ElementSpec[];
  readonly fields: [id: number, value: FieldValue][];
  /** `display`, `visibility` and `content-visibility`, joined by commas. */
  readonly styles: [id: number, values: string][];
  /** The elements that match each of the pseudo-classes that only a browser can judge. Absent if nothing has happened. */
  readonly states?: Record<string, number[]>;
  readonly focused: number | undefined;
}

/** A form that constraint validation kept from being submitted. */
export interface Refusal {
  readonly field: number;
  readonly message: string;
}

export interface LiveReport {
  readonly isJoined: boolean;
  /** What has gone wrong with a view, as a sentence. */
  readonly fault: string | undefined;
  /** What `push_event` has sent since the last report. */
  readonly events: [name: string, payload: unknown][];
}

/** What the page tells when it is asked to come to rest. */
export interface Report {
  /** Differs for each document. */
  readonly token: string;
  readonly url: string;
  /** The address that the document was loaded from. */
  readonly loadedFrom: string;
  readonly isQuirks: boolean;
  /** What it is still waiting for. */
  readonly busy: string | undefined;
  /** What it has asked the browser for since the last report. */
  readonly asked: "navigation" | "window" | { readonly download: string } | undefined;
  /** Whether anything answered the last action. */
  readonly reacted: boolean;
  /** Whether the last click was kept from an element that it was not meant for. */
  readonly missed: boolean;
  /** Whether a checkbox or radio button took the last click. */
  readonly toggled: boolean;
  readonly refusal: Refusal | undefined;
  readonly live: LiveReport;
  readonly changes: Changes;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Why a person cannot get at an element. `focusedInstead` is what a script gives the focus to, or 0. */
export type Obstacle = { readonly coveredBy: number } | { readonly focusedInstead: number } | "moving" | "unreachable";

/** Where the pointer can reach an element, or why it cannot. */
export type Aim = Point | Obstacle;

export interface FileSpec {
  readonly name: string;
  readonly type: string;
  readonly lastModified: number;
  readonly base64: string;
}

/** A new state for one field. A string among the options is the value of one to add. */
export type FieldChange = { readonly id: number } & (
  | { readonly value: string }
  | { readonly checked: boolean }
  | { readonly options: readonly (number | string)[] }
  | { readonly files: readonly FileSpec[] }
);

/** What the agent answers when an element that it was given has left the page. */
export type Gone = "gone";

/** The rules of a `<style>`, or those that a shadow host's root or the document has adopted. */
export type ScriptedSheet = [id: number, isAdopted: boolean, css: string];
