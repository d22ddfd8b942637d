import { copyFile } from "node:fs/promises";
import * as vitest from "vitest";
import type { TracedTest } from "../session/tracer.ts";

/** What the fixture reads of Vitest's test. */
export interface Task {
  readonly name: string;
  readonly result?:
    | { readonly state: string; readonly errors?: readonly { readonly message: string }[] | undefined }
    | undefined;
}

/** Vitest's `annotate`, which it has from 3.2 on. */
export type Annotate = (
  message: string,
  attachment: { path: string; contentType: string },
) => Promise<{ readonly attachment?: { readonly path?: string | undefined } | undefined }>;

type RecordArtifact = (task: Task, artifact: { type: string; attachments: object[] }) => Promise<unknown>;

/** Attaches a session's trace to its test, once. */
export class TraceAttachment implements TracedTest {
  readonly name: string;
  readonly #task: Task;
  readonly #annotate: Annotate | undefined;
  #isAttached = false;
  /** Vitest's own copy of the file. */
  #copy: string | undefined;

  constructor(task: Task, annotate: Annotate | undefined) {
    this.name = task.name;
    this.#task = task;
    this.#annotate = annotate;
  }

  async onWritten(path: string): Promise<void> {
    if (this.#copy) await copyFile(path, this.#copy);
    if (this.#isAttached) return;
    this.#isAttached = true;
    const attachment = { path, contentType: "text/html" };
    // Every reporter shows an annotation, but a test that has ended takes only an artifact.
    if (this.#task.result?.state === "run")
      this.#copy = (await this.#annotate?.(`Trace: ${path}`, attachment))?.attachment?.path;
    else {
      const { recordArtifact } = vitest as { recordArtifact?: unknown };
      await (recordArtifact as RecordArtifact | undefined)?.(this.#task, {
        type: "passerby:trace",
        attachments: [attachment],
      });
    }
  }
}
