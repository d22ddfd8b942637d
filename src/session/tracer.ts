import { randomBytes } from "node:crypto";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { ForeignFailure, messageOf } from "../errors/errors.ts";
import { Recorder } from "../trace/recorder.ts";
import { type CallSite, isReported, type ReportSource, report } from "./report.ts";
import type { StepRecord } from "./step-log.ts";
import type { TraceOptions } from "./trace-option.ts";

/** What a test runner knows of a trace's test. */
export interface TracedTest {
  readonly name: string;
  /** Hears each time that the file has been written. */
  onWritten(path: string): Promise<void>;
}

interface Traced extends ReportSource {
  readonly test: TracedTest | undefined;
  /** Whether any step is waiting behind the one that runs. */
  readonly hasQueuedSteps: boolean;
}

/** What a trace tells better itself. */
const REPEATED_LINES = /\n {2}(Steps|Trace): .*/g;

const headline = (thrown: unknown): string =>
  thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : messageOf(thrown);

/** Records a session's steps, and writes their trace when it is due. */
export class Tracer {
  readonly recorder: Recorder;
  /** Where the trace is, or why it is not, as a line of a failure. */
  line: string | undefined;
  readonly #session: Traced;
  readonly #options: Required<TraceOptions>;
  #path: string | undefined;
  /** The last error that the trace was written for. A block fails with the error of its step. */
  #announced: unknown;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(session: Traced, options: Required<TraceOptions>) {
    this.recorder = new Recorder(session.tab, session.secrets);
    this.#session = session;
    this.#options = options;
  }

  async follow(record: StepRecord, callSite: CallSite, perform: () => Promise<void>): Promise<void> {
    const { secrets, tab, stepLog } = this.#session;
    const { recorder } = this;
    await recorder.begin({ title: () => stepLog.titleOf(record, secrets), stack: callSite.stack ?? "" });
    try {
      await perform();
    } catch (thrown) {
      const error = thrown instanceof ForeignFailure ? thrown.cause : thrown;
      await recorder.end(headline(report(thrown, { secrets, tab, stepLog }, callSite)).replace(REPEATED_LINES, ""));
      await this.write();
      // What the app or the test threw reaches the test untouched, so its message cannot tell.
      if (!isReported(thrown) && error !== this.#announced) console.error(this.line);
      this.#announced = error;
      throw thrown;
    }
    await recorder.end();
    const isDue = this.#options.when === "always" || this.line !== undefined;
    if (!isDue || recorder.isInStep || this.#session.hasQueuedSteps) return;
    const earlier = this.line;
    if (!(await this.write()) && this.line !== earlier) console.error(this.line);
  }

  /** Writes the file anew, and gives its path. `failure` is why the test failed. A fault in writing fails no test. */
  write(failure?: string): Promise<string | undefined> {
    const written = this.#writing
      .then(() => this.#write(failure))
      .catch((error: unknown) => {
        this.line = `Trace: not written to ${this.#options.folder}: ${messageOf(error)}`;
        return undefined;
      });
    this.#writing = written;
    return written;
  }

  async #write(failure: string | undefined): Promise<string> {
    const { test } = this.#session;
    const { folder } = this.#options;
    const place = basename(this.recorder.firstPlace ?? "session");
    const html = await this.recorder.html(test?.name ?? place, failure);
    this.#path ??= join(folder, `${place.replace(/[^\w.]+/g, "-").slice(-80)}-${randomBytes(4).toString("hex")}.html`);
    await mkdir(folder, { recursive: true });
    // A worker that is ended meanwhile leaves the last whole trace.
    await writeFile(`${this.#path}.part`, html);
    await rename(`${this.#path}.part`, this.#path);
    this.line = `Trace: ${this.#path}`;
    await test?.onWritten(this.#path);
    return this.#path;
  }
}
