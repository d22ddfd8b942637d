import { types } from "node:util";
import { clip, quote } from "../errors/wording.ts";
import { isQuery } from "../locate/query.ts";
import { MASK } from "../secrets/masks.ts";
import { isSecret } from "../secrets/rule.ts";
import type { Secrets } from "../secrets/secrets.ts";
import { isPlainObject } from "../support/objects.ts";

const MAX_SHOWN = 12;
const MAX_DEPTH = 4;
const MAX_SKIPPING = 3;

/** A step as it was called. */
export interface StepRecord {
  readonly name: string;
  readonly args: readonly unknown[];
  /** Which of its values may not be shown: the one that it types, or all of a form's. */
  masked: boolean;
  /** The next step of its chain is `assertDialog`. */
  precedesDialogCheck?: boolean;
  /** A handler that a browser would have run for it, in words. */
  skippedHandler?: string | undefined;
  /** If it has failed: the mark of a script that has a say in what it looked for, in words. */
  governor?: string | undefined;
}

/** An argument that is shown as it stands. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function show(value: unknown, secrets: Secrets, masked: boolean, depth = 0): string {
  if (value instanceof Code) return value.text;
  if (typeof value === "string" || typeof value === "number") {
    if (masked || secrets.isPassword(String(value))) return quote(MASK);
    return typeof value === "string" ? quote(value) : String(value);
  }
  if (typeof value === "function") return value.name || "fn";
  if (typeof value !== "object" || value === null || isQuery(value) || types.isRegExp(value)) return String(value);
  if (depth > MAX_DEPTH) return "…";
  if (Array.isArray(value)) return `[${value.map((item) => show(item, secrets, masked, depth + 1)).join(", ")}]`;
  if (!isPlainObject(value)) return quote(String(Reflect.get(value, "name") ?? Reflect.get(value, "pathname") ?? "…"));
  const members = Object.entries(value).map(([key, member]) => {
    const shown =
      key === "content" && "name" in value
        ? "…"
        : show(member, secrets, masked || isSecret(key, typeof member === "string" ? member : ""), depth + 1);
    return `${/^[a-z_$][\w$]*$/i.test(key) ? key : quote(key)}: ${shown}`;
  });
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

export function describeStep({ name, args, masked }: StepRecord, secrets: Secrets): string {
  // The arguments of pipe() are the helper's own, and may be anything: a password, for one.
  if (name === "pipe") return `pipe(${show(args[0], secrets, false)}${args.length > 1 ? ", …" : ""})`;
  const given = args.filter((arg) => arg !== undefined && (typeof arg !== "function" || name !== "within"));
  // The first argument finds an element, and may well be the word that someone also chose as a password.
  const shown = given.map((arg, index) =>
    index === 0 && typeof arg === "string" ? quote(arg) : show(arg, secrets, masked && index === 1),
  );
  return `${name}(${shown.map((text, index) => (given[index] instanceof Code ? text : clip(text, 200))).join(", ")})`;
}

/** The last steps of a session, for failure messages. */
export class StepLog {
  /** The step in which a browser took over, and why, as a sentence without its full stop. */
  handOver: { readonly record: StepRecord; readonly reason: string } | undefined;
  readonly #records: StepRecord[] = [];
  #dropped = 0;
  /** The last steps that skipped a handler, however long ago. */
  #skipping: readonly StepRecord[] = [];

  add(record: StepRecord): void {
    if (this.#records.push(record) <= MAX_SHOWN) return;
    this.#records.shift();
    this.#dropped++;
  }

  get last(): StepRecord | undefined {
    return this.#records.at(-1);
  }

  get skipping(): readonly StepRecord[] {
    return this.#skipping;
  }

  noteSkipped(record: StepRecord, handler: string): void {
    record.skippedHandler = handler;
    this.#skipping = [...this.#skipping, record].slice(-MAX_SKIPPING);
  }

  /** Whether a step was given this text, or a longer one, as something to find or to type in plain sight. */
  spellsOut(text: string): boolean {
    const holds = (value: unknown): boolean =>
      typeof value === "string"
        ? value.includes(text)
        : isPlainObject(value) && [value.text, value.value, value.with].some(holds);
    return this.#records.some(
      ({ name, args, masked }) => !masked && name !== "pipe" && name !== "visit" && args.some(holds),
    );
  }

  /** A step as `onStep` and the trace show it. */
  titleOf(record: StepRecord, secrets: Secrets): string {
    const step = describeStep(record, secrets);
    return this.handOver?.record === record ? `${step} [a browser takes over: ${this.handOver.reason}]` : step;
  }

  describe(secrets: Secrets): string {
    const steps = this.#records.map((record) => describeStep(record, secrets));
    return [...(this.#dropped > 0 ? [`(${this.#dropped} earlier)`] : []), ...steps].join(" > ");
  }
}
