import { messageOf } from "../errors/errors.ts";
import { didYouMean, quote } from "../errors/wording.ts";
import { lazyRequire } from "../support/lazy.ts";
import { PathNode } from "./xpath-tree.ts";

interface EvaluateOptions<Source> {
  node: PathNode<Source>;
  namespaces: (prefix: string) => string | undefined;
  isHtml: boolean;
  allowAnyNamespaceForNoPrefix: boolean;
}

// The library's own declarations would bring the DOM's globals into the whole program.
interface Evaluator {
  evaluate<Source>(options: EvaluateOptions<Source>): { toArray?(): PathNode<Source>[] };
}

const library = lazyRequire<{ parse(expression: string): Evaluator }>("xpath");

const FUNCTIONS = `boolean ceiling concat contains count false floor id lang last local-name name namespace-uri
  normalize-space not number position round starts-with string string-length substring substring-after substring-before
  sum translate true`.split(/\s+/);
/** Node tests and operators, which a bracket may follow too. */
const NOT_FUNCTIONS = ["comment", "node", "processing-instruction", "text", "and", "or", "div", "mod"];

const LITERAL = /"[^"]*"|'[^']*'/g;
const CALLED_NAME = /([\p{L}_][\p{L}\p{N}_.-]*)\s*\(/gu;
const PREFIX = /([\p{L}_][\p{L}\p{N}_.-]*):(?!:)/gu;

const captured = (expression: string, pattern: RegExp): string[] =>
  Array.from(expression.replace(LITERAL, "''").matchAll(pattern), ([, name]) => name as string);

/** The library meets these only if a node gets that far, so a typo could pass for "no match". */
function checkNames(expression: string): void {
  const unknown = captured(expression, CALLED_NAME).find((name) => ![...FUNCTIONS, ...NOT_FUNCTIONS].includes(name));
  if (unknown) throw new Error(`there is no function ${unknown}().${didYouMean(unknown, FUNCTIONS)}`);
  if (captured(expression, /(\$)/g).length > 0) throw new Error("no variables are defined");
}

/** An XPath 1.0 expression that selects nodes. Any other is a `TypeError`. */
export class XPath {
  readonly expression: string;
  readonly #evaluator: Evaluator;
  readonly #prefixes: readonly string[];

  constructor(expression: string) {
    this.expression = expression;
    this.#prefixes = captured(expression, PREFIX);
    const { parse } = library();
    this.#evaluator = this.#explaining(() => {
      if (expression.trim() === "") throw new Error("it is empty");
      checkNames(expression);
      return parse(expression);
    });
    // The type of the result does not depend on the document, so an empty one shows it.
    this.#evaluate(new PathNode({ kind: "document" }), () => "any", false);
  }

  /** The nodes that it selects from `context`, in document order. A name without a prefix is in any default namespace. */
  select<Source>(
    context: PathNode<Source>,
    namespaces: ReadonlyMap<string, string>,
    isHtml: boolean,
  ): PathNode<Source>[] {
    const unknown = this.#prefixes.find((prefix) => !namespaces.has(prefix));
    if (unknown) {
      throw new TypeError(
        `${quote(this.expression)} has the prefix ${quote(unknown)}, which the document does not declare. Its prefixes are: ${[...namespaces.keys()].join(", ")}. A default namespace needs none.`,
      );
    }
    return this.#evaluate(context, (prefix) => namespaces.get(prefix), isHtml);
  }

  #evaluate<Source>(
    node: PathNode<Source>,
    namespaces: EvaluateOptions<Source>["namespaces"],
    isHtml: boolean,
  ): PathNode<Source>[] {
    const nodes = this.#explaining(() =>
      this.#evaluator.evaluate({ node, namespaces, isHtml, allowAnyNamespaceForNoPrefix: true }).toArray?.(),
    );
    if (!nodes)
      throw new TypeError(`${quote(this.expression)} gives a string, a number or a boolean, but it must select nodes.`);
    return nodes;
  }

  #explaining<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const reason = messageOf(error).replace(/(?<![.?])$/, ".");
      throw new TypeError(`${quote(this.expression)} is not a valid XPath 1.0 expression: ${reason}`, { cause: error });
    }
  }
}

/** Text as an XPath 1.0 literal, which has no escapes. */
export function xpathString(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}
