import { messageOf } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import { lazyRequire } from "../support/lazy.ts";
import { checkNames, prefixesIn } from "./xpath-names.ts";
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

/** An XPath 1.0 expression that selects nodes. Any other is a `TypeError`. */
export class XPath {
  readonly expression: string;
  readonly #evaluator: Evaluator;
  readonly #prefixes: readonly string[];

  constructor(expression: string) {
    this.expression = expression;
    this.#prefixes = prefixesIn(expression);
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
