import type { CookieJar } from "tough-cookie";
import { titleOf } from "../dom/metadata.ts";
import { innerHtml } from "../dom/serialize.ts";
import { orThrow } from "../errors/errors.ts";
import type { RawResponse, ResponseHeaders } from "../net/messages.ts";
import type { Target } from "../net/targets/target.ts";
import { isPlainObject } from "../support/objects.ts";
import { defineSteps, startStep } from "./chain.ts";
import type { SessionOptions } from "./options.ts";
import { outlineOf } from "./outline.ts";
import type { SessionReader } from "./reader.ts";
import { READ_SESSION } from "./reader.ts";
import { savePage } from "./save-page.ts";
import { resolveScope, type Scope } from "./scope.ts";
import type { Caller } from "./step-context.ts";
import type { DialogOptions } from "./step-options.ts";
import { DIALOG_RULES } from "./steps/arguments.ts";
import type { Chain, Session, SessionContext, Steps } from "./types.ts";
import { Visitor } from "./visitor.ts";

/** A visitor seen through a scope. Its steps are added by `defineSteps`. */
class ScopedSession implements Omit<Session, keyof Steps | "saveState"> {
  readonly #visitor: Visitor;
  readonly #caller: Caller;

  static {
    defineSteps(ScopedSession.prototype, (session) => ({ caller: session.#caller }));
  }

  constructor(visitor: Visitor, scope: Scope) {
    this.#visitor = visitor;
    this.#caller = {
      visitor,
      scope,
      session: withSteps(this),
      scoped: (inner) => withSteps(new ScopedSession(visitor, inner)),
    };
  }

  static callerOf(session: ScopedSession): Caller {
    return session.#caller;
  }

  get url(): string {
    return this.#visitor.tab.url?.href ?? "about:blank";
  }

  get path(): string {
    return this.#visitor.tab.url?.pathname ?? "";
  }

  get title(): string {
    return titleOf(this.#visitor.tab.requirePage().document);
  }

  get status(): number {
    return this.#lastResponse().status;
  }

  get headers(): ResponseHeaders {
    return this.#lastResponse().headers;
  }

  get html(): string {
    return innerHtml(this.#visitor.tab.requirePage().document);
  }

  get outline(): string {
    const { tab, secrets } = this.#visitor;
    return outlineOf(orThrow(resolveScope(this.#caller.scope, tab.requirePage().document)), secrets.masks());
  }

  get isLive(): boolean {
    return this.#visitor.tab.isLive;
  }

  get inBrowser(): boolean {
    return this.#visitor.tab.settings.browser !== false;
  }

  get jar(): CookieJar {
    return this.#visitor.tab.jar;
  }

  get context(): SessionContext {
    return this.#visitor.context;
  }

  get [READ_SESSION](): SessionReader {
    const { tab } = this.#visitor;
    return {
      root: () => orThrow(resolveScope(this.#caller.scope, tab.requirePage().document)),
      response: () => tab.requireResponse(),
      idle: () => this.#visitor.scheduler.queue.drain(),
      save: () => savePage(this.#visitor),
      belongsTo: (test) => {
        this.#visitor.test = test;
      },
      writeTrace: async (failure) => this.#visitor.tracer?.write(failure),
    };
  }

  async close(): Promise<void> {
    this.#visitor.tab.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  toString(): string {
    return this.html;
  }

  #lastResponse(): RawResponse {
    const { tab } = this.#visitor;
    return tab.lastResponse ?? tab.requireResponse();
  }
}

const withSteps = (session: ScopedSession): Session => session as ScopedSession & Steps & Pick<Session, "saveState">;

const asSession = (visitor: Visitor): Session => withSteps(new ScopedSession(visitor, []));

/**
 * Makes one visitor, with their own cookies and history. Nothing is sent until the first `visit`.
 *
 * @param target A base URL, a Node request listener, an `http.Server`, a Fastify, Koa, Next.js or NestJS app, or `{ fetch }`.
 */
export function createSession(target: Target, options?: SessionOptions): Session {
  return asSession(new Visitor(target, options, asSession));
}

/**
 * Starts a new visitor at `path`: short for `createSession(target, options).visit(path)`.
 *
 * @example
 * await visit(app, "/").clickLink("Users").fillIn("Name", "Sam").clickButton("Create").assertHas(".user", "Sam");
 */
export function visit(target: Target, path: string | URL, options?: SessionOptions & DialogOptions): Chain {
  const given = isPlainObject(options) ? Object.entries(options) : [];
  const answers = given.filter(([name]) => name in DIALOG_RULES);
  const own = answers.length > 0 ? Object.fromEntries(given.filter((entry) => !answers.includes(entry))) : options;
  const caller = ScopedSession.callerOf(new ScopedSession(new Visitor(target, own, asSession), []));
  return startStep({ caller }, "visit", answers.length > 0 ? [path, Object.fromEntries(answers)] : [path], visit);
}
