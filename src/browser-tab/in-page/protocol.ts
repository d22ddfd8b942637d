// What the tab and its agent in the page say to each other. An element goes by a number, and the document by 0.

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
  /** The topic of a view that has crashed. */
  readonly crashed: string | undefined;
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
  readonly refusal: Refusal | undefined;
  readonly live: LiveReport;
  readonly changes: Changes;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the pointer can reach an element, or why it cannot. */
export type Aim = Point | { readonly coveredBy: number } | "moving" | "unreachable";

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
