/** The script is beyond the little that is understood. */
export class NotUnderstood extends Error {}

/** What a script's names mean. Each throws `NotUnderstood` for what it does not know. */
export interface Scope {
  name(name: string): unknown;
  member(object: unknown, name: string): unknown;
  assign(object: unknown, name: string, value: unknown): void;
}

type Evaluate = (scope: Scope) => unknown;

const TOKEN = /'[^'\\]*'|"[^"\\]*"|[\w$]+|[=!]==?|[<>]=?|&&|\|\||\?\.|\S/g;
const LITERALS: Record<string, unknown> = { true: true, false: false, null: null, undefined };
const MAX_TOKENS = 200;

const looselyEqual = (one: unknown, other: unknown): boolean =>
  one === other ||
  (typeof one !== typeof other &&
    ((one ?? other) === undefined ||
      (one ?? other) === null ||
      Number(one ?? Number.NaN) === Number(other ?? Number.NaN)));

const COMPARISONS: Record<string, (one: number, other: number) => boolean> = {
  "===": (one, other) => one === other,
  "!==": (one, other) => one !== other,
  "==": looselyEqual,
  "!=": (one, other) => !looselyEqual(one, other),
  "<": (one, other) => one < other,
  "<=": (one, other) => one <= other,
  ">": (one, other) => one > other,
  ">=": (one, other) => one >= other,
};

/** Reads `if`, blocks, calls, an assignment, comparisons and logic. The value of a script is that of its last statement. */
export function parseScript(code: string): Evaluate {
  const tokens: string[] = code.match(TOKEN) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  function need(isMet: boolean): void {
    if (!isMet) throw new NotUnderstood();
  }

  function primary(): Evaluate {
    const token = tokens.shift() ?? "";
    if (token === "(") return closed(either());
    if (/^['"]./s.test(token)) return () => token.slice(1, -1);
    if (/^\d+$/.test(token)) return () => Number(token);
    need(/^[\w$]/.test(token));
    return Object.hasOwn(LITERALS, token) ? () => LITERALS[token] : (scope) => scope.name(token);
  }

  function closed(inner: Evaluate): Evaluate {
    need(take(")"));
    return inner;
  }

  function call(callee: Evaluate): Evaluate {
    const args: Evaluate[] = [];
    while (!take(")")) {
      args.push(either());
      take(",");
    }
    return (scope) => {
      const method = callee(scope);
      need(typeof method === "function");
      return (method as CallableFunction)(...args.map((argument) => argument(scope)));
    };
  }

  function chain(object: Evaluate): Evaluate {
    if (take("(")) return chain(call(object));
    const isOptional = take("?.");
    if (!isOptional && !take(".")) return object;
    const name = tokens.shift() ?? "";
    if (take("=")) {
      const value = either();
      return (scope) => scope.assign(object(scope), name, value(scope));
    }
    const rest = chain((scope) => scope.member(object(scope), name));
    return isOptional ? (scope) => ((object(scope) ?? undefined) === undefined ? undefined : rest(scope)) : rest;
  }

  function operand(): Evaluate {
    if (!take("!")) return chain(primary());
    const inner = operand();
    return (scope) => !inner(scope);
  }

  function comparison(): Evaluate {
    const left = operand();
    const compare = Object.hasOwn(COMPARISONS, tokens[0] ?? "") ? COMPARISONS[tokens.shift() as string] : undefined;
    const right = compare && operand();
    return compare && right ? (scope) => compare(left(scope) as number, right(scope) as number) : left;
  }

  function both(): Evaluate {
    const left = comparison();
    const right = take("&&") && both();
    return right ? (scope) => left(scope) && right(scope) : left;
  }

  function either(): Evaluate {
    const left = both();
    const right = take("||") && either();
    return right ? (scope) => left(scope) || right(scope) : left;
  }

  function statement(): Evaluate {
    if (take("{")) return block("}");
    if (!take("if")) return either();
    need(take("("));
    const [test, then] = [closed(either()), statement()];
    return (scope) => test(scope) && then(scope);
  }

  function block(end: string | undefined): Evaluate {
    const statements: Evaluate[] = [];
    while (tokens[0] !== end) if (!take(";")) statements.push(statement());
    tokens.shift();
    return (scope) => statements.map((each) => each(scope)).at(-1);
  }

  need(tokens.length <= MAX_TOKENS && !tokens.includes("else"));
  return block(undefined);
}
