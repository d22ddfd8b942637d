import { ElementError } from "../errors/errors.ts";
import { isPlainObject } from "../support/objects.ts";

/** What HTML and XML nodes share. */
export abstract class MarkupNode<Kind extends string> {
  /** What sort of node it is. */
  readonly kind: Kind;
  /** An element's or attribute's name, as written; otherwise `""`. */
  readonly name: string;
  /** The same as `String(node)`. */
  declare readonly markup: string;

  /** @internal */
  constructor(kind: Kind, name: string) {
    this.kind = kind;
    this.name = name;
    // An own property, so that `toEqual` tells two nodes apart and a failure shows them.
    Object.defineProperty(this, "markup", { enumerable: true, get: this.toString });
  }

  abstract toString(): string;
}

/** Whether text is only the whitespace that lays markup out. A no-break space is content. */
export const isLayout = (text: string): boolean => !/[^\t\n\f\r ]/.test(text);

/** Text with its whitespace collapsed. Unlike `tidy`, it leaves accents as they were sent. */
export const collapsed = (text: string): string => text.replace(/\s+/g, " ").trim();

/** The error for an input that is of no kind that `expected` lists. */
export function wrongInput(value: unknown, expected: string): TypeError {
  if (value === null)
    return new TypeError(`Expected ${expected}, not null. Did find() match nothing? findOne() says why.`);
  const isPending = typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
  if (isPending) return new TypeError(`Expected ${expected}, not a chain or a promise: await it first.`);
  const kind = typeof value === "object" && !isPlainObject(value) ? value.constructor.name : typeof value;
  return new TypeError(`Expected ${expected}, not a value of type ${kind}.`);
}

/** The only one of `nodes`, for a function that reads one. */
export function onlyNode<Node>(reader: string, nodes: readonly Node[]): Node {
  if (nodes.length === 1) return nodes[0] as Node;
  throw new ElementError(
    `${reader}() needs exactly one top node, but got ${nodes.length || "none"}. To read each of a list, use .map((node) => ${reader}(node${reader === "attr" ? ", name" : ""})).`,
  );
}

/** Runs the body of the public function `entry`, so that the top frame of what it throws is the caller's line. */
export function calledAs<Result>(entry: CallableFunction, body: () => Result): Result {
  try {
    return body();
  } catch (error) {
    if (error instanceof Error) Error.captureStackTrace(error, entry);
    throw error;
  }
}
