import type { ParentNode } from "domhandler";
import type { PageResponse } from "../net/messages.ts";
import type { TracedTest } from "./tracer.ts";

/** The key under which a session lets the other entry points read it. */
export const READ_SESSION = Symbol("passerby.read");

/** What the other entry points may read of a session. Each throws if there is nothing to read. */
export interface SessionReader {
  /** The document, or the element of a scoped session. */
  root(): ParentNode;
  /** The response that the page was made from, even if it could not be shown. */
  response(): PageResponse;
  /** Writes the page to a file, as `openBrowser` does, and gives its path. */
  save(): Promise<string>;
  /** Tells the session's trace, if it has one, which test it is of. */
  belongsTo(test: TracedTest): void;
  /** Writes the trace, if the session has one, with the reason why its test failed. Gives its path. */
  writeTrace(failure: string | undefined): Promise<string | undefined>;
  /** Resolves once no step is running, however they end. */
  idle(): Promise<void>;
}

/** The reader of `value`, if it is a session. */
export const readerOf = (value: unknown): SessionReader | undefined =>
  (value as { [READ_SESSION]?: SessionReader } | null | undefined)?.[READ_SESSION];
