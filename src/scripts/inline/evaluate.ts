// Reads the everyday forms of inline JavaScript. Nothing is run as code: a script reaches only what its scope lists.

import type { AnyNode, Program } from "acorn";
import { lazyRequire } from "../../support/lazy.ts";
import { remembering } from "../../support/objects.ts";

const acorn = lazyRequire<typeof import("acorn")>("acorn");

/** The script is beyond the little that is understood. */
export class NotUnderstood extends Error {}

export const notUnderstood = (): never => {
  throw new NotUnderstood();
};

/** One of the members that a scope lists. */
export const listed = (members: object, name: string): unknown =>
  Object.hasOwn(members, name) ? Reflect.get(members, name) : notUnderstood();

/** What a script's names mean. Each throws `NotUnderstood` for what it does not know. */
export interface Scope {
  name(name: string): unknown;
  member(object: unknown, name: string): unknown;
  assign(object: unknown, name: string, value: unknown): void;
}

/** Keeps the tree too shallow to overflow the stack. */
const MAX_LENGTH = 2000;

const parse = remembering((code): Program | undefined => {
  try {
    return code.length > MAX_LENGTH
      ? undefined
      : acorn().parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch (error) {
    if ((error as Error).name === "SyntaxError") return undefined;
    throw error;
  }
});

const OPERATORS: Record<string, (one: number, other: number) => unknown> = {
  "===": (one, other) => one === other,
  "!==": (one, other) => one !== other,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the script's own operator
  "==": (one, other) => one == other,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the script's own operator
  "!=": (one, other) => one != other,
  "<": (one, other) => one < other,
  "<=": (one, other) => one <= other,
  ">": (one, other) => one > other,
  ">=": (one, other) => one >= other,
  "+": (one, other) => one + other,
};

/** What the links of an optional chain give once one of them has met nothing. */
const SKIPPED = Symbol("skipped");

export interface Completion {
  /** That of the `return`, or else of the last statement. */
  value: unknown;
  hasReturned: boolean;
}

export function evaluate(code: string, scope: Scope): Completion {
  const completion: Completion = { value: undefined, hasReturned: false };

  const keyOf = ({ computed, property }: Extract<AnyNode, { type: "MemberExpression" }>): string =>
    !computed && property.type === "Identifier" ? property.name : String(resultOf(property));

  function resultOf(node: AnyNode): unknown {
    switch (node.type) {
      case "Literal":
        return node.regex ? notUnderstood() : node.value;
      case "TemplateLiteral":
        return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : notUnderstood();
      case "Identifier":
        return node.name === "undefined" ? undefined : scope.name(node.name);
      case "ThisExpression":
        return scope.name("this");
      case "ChainExpression": {
        const value = resultOf(node.expression);
        return value === SKIPPED ? undefined : value;
      }
      case "MemberExpression": {
        const object = resultOf(node.object);
        return object === SKIPPED || (node.optional && (object ?? null) === null)
          ? SKIPPED
          : scope.member(object, keyOf(node));
      }
      case "CallExpression": {
        const callee = resultOf(node.callee);
        if (callee === SKIPPED) return SKIPPED;
        return typeof callee === "function" ? callee(...node.arguments.map(resultOf)) : notUnderstood();
      }
      case "AssignmentExpression":
        if (node.operator !== "=" || node.left.type !== "MemberExpression") return notUnderstood();
        return scope.assign(resultOf(node.left.object), keyOf(node.left), resultOf(node.right));
      case "UnaryExpression":
        if (node.operator === "void") return void resultOf(node.argument);
        return node.operator === "!" ? !resultOf(node.argument) : notUnderstood();
      case "BinaryExpression":
        return (OPERATORS[node.operator] ?? notUnderstood)(
          resultOf(node.left) as number,
          resultOf(node.right) as number,
        );
      case "LogicalExpression": {
        const left = resultOf(node.left);
        const isDecided = { "&&": !left, "||": Boolean(left), "??": (left ?? null) !== null }[node.operator];
        return isDecided ? left : resultOf(node.right);
      }
      case "ConditionalExpression":
        return resultOf(resultOf(node.test) ? node.consequent : node.alternate);
      case "SequenceExpression":
        return node.expressions.map(resultOf).at(-1);
      default:
        return notUnderstood();
    }
  }

  function run(node: AnyNode | null | undefined): void {
    if (!node || completion.hasReturned || node.type === "EmptyStatement") return;
    if (node.type === "Program" || node.type === "BlockStatement") node.body.forEach(run);
    // As in onclick="javascript: …".
    else if (node.type === "LabeledStatement") run(node.body);
    else if (node.type === "IfStatement") run(resultOf(node.test) ? node.consequent : node.alternate);
    else if (node.type === "ExpressionStatement") completion.value = resultOf(node.expression);
    else if (node.type !== "ReturnStatement") notUnderstood();
    else Object.assign(completion, { value: node.argument ? resultOf(node.argument) : undefined, hasReturned: true });
  }

  run(parse(code) ?? notUnderstood());
  return completion;
}
