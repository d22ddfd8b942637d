// What a trace's file holds for its viewer. It is no stored format: each file has the viewer that wrote it.

/** A node of a page, after its parent. A shadow root is named `#shadow`, and the document of a frame `#document`. */
export type PageNode =
  | [parent: number, text: string]
  | [parent: number, name: string, attributes: Record<string, string>, namespace?: string];

/** A tree as a list, in which a node goes by its position and the document by -1. */
export interface PageTree {
  readonly nodes: PageNode[];
  readonly isQuirks: boolean;
  /** Whether nodes are left out for their number. */
  readonly isCut: boolean;
}

/** A text, a checkedness, or the names of files. */
export type FieldValue = string | boolean | string[];

/** The page at one moment. */
export interface View {
  readonly url: string;
  readonly viewport: { readonly width: number; readonly height: number };
  /** The key of its tree. */
  readonly tree: number;
  readonly fields: [node: number, value: FieldValue][];
  /** The elements that the step acted on or checked. */
  readonly targets: number[];
  /** The elements that match each of the pseudo-classes that a still copy would lose. */
  readonly states: Record<string, number[]>;
  /** Open popovers and modal dialogs, oldest first. */
  readonly topLayer: number[];
}

export type Row = [name: string, value: string];

/** A request with its answer, or a message. */
export interface Traffic {
  readonly kind: "page" | "htmx" | "Turbo" | "fetch" | "file" | "socket" | "sent" | "received" | "error";
  readonly summary: string;
  readonly outcome?: string | undefined;
  readonly isFailure?: boolean | undefined;
  readonly milliseconds?: number | undefined;
  /** The decoded fields of a query, a form or an event. */
  readonly fields: Row[];
  /** Those of an answer in JSON. */
  readonly answerFields?: Row[] | undefined;
  /** The body of a partial response, or a message. */
  readonly text?: string | undefined;
  readonly requestHeaders?: Row[] | undefined;
  readonly responseHeaders?: Row[] | undefined;
}

export interface SourceLine {
  /** As `file:line`. */
  readonly place: string;
  readonly code: string;
}

export interface TracedStep {
  readonly title: string;
  /** How many `within` and `pipe` blocks are around it. */
  readonly depth: number;
  /** Milliseconds since the first step began. */
  readonly start: number;
  /** Undefined while it runs. */
  readonly milliseconds?: number | undefined;
  /** Its call, and then the callers of that. */
  readonly source: SourceLine[];
  readonly error?: string | undefined;
  /** The page as the step found its element. */
  readonly before?: View | undefined;
  /** The page at its end, or why there is none. */
  readonly after?: View | string | undefined;
  readonly traffic: Traffic[];
  /** How many earlier requests and messages are left out. */
  readonly trafficLeftOut: number;
  readonly download?: string | undefined;
}

/** A sheet's text, a `data:` URL, or why the file is not there. */
export type Asset = { readonly css: string } | { readonly data: string } | { readonly missing: string };

export interface Trace {
  readonly title: string;
  /** Why the test failed, if no step did. */
  readonly failure?: string | undefined;
  readonly stepsLeftOut: number;
  readonly steps: TracedStep[];
  readonly trees: Record<number, PageTree>;
  /** A page or a sheet refers to one as `passerby-asset:` and its position. */
  readonly assets: Asset[];
}
