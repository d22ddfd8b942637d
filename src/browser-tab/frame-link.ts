import type { Element } from "domhandler";
import type { Frame } from "playwright-core";
import { documentOf, type HtmlDocument } from "../dom/nodes.ts";
import { ElementGone, messageOf } from "../errors/errors.ts";
import { AGENT, type Agent } from "./in-page/agent.ts";
import type { Gone, Report } from "./in-page/protocol.ts";
import { Mirror } from "./mirror.ts";

type Method = Exclude<keyof Agent, "token">;
type Answer<Name extends Method> = Exclude<Awaited<ReturnType<Agent[Name]>>, Gone>;

const LOST_DOCUMENT = /context was destroyed|Cannot find context|[Ff]rame (was|got) detached|navigat/;

const links = new WeakMap<HtmlDocument, FrameLink>();

/** The frame that an element is in. If it is in none any longer, the step looks for it anew. */
export function linkOf(element: Element): FrameLink {
  const document = documentOf(element);
  const link = document && links.get(document);
  if (!link || link.mirror?.document !== document) throw new ElementGone();
  return link;
}

/** One of the browser's frames: its agent, and the mirror of the document that it shows. */
export class FrameLink {
  readonly frame: Frame;
  /** The `<iframe>` that holds it. */
  readonly owner: Element | undefined;
  mirror: Mirror | undefined;
  readonly #maxDepth: number;
  #token: string | undefined;

  constructor(frame: Frame, maxDepth: number, owner?: Element) {
    this.frame = frame;
    this.owner = owner;
    this.#maxDepth = maxDepth;
  }

  idOf(element: Element): number {
    return this.mirror?.idOf(element) ?? -1;
  }

  /** Calls the agent of the mirrored document. */
  async call<Name extends Method>(method: Name, ...args: Parameters<Agent[Name]>): Promise<Answer<Name>> {
    const answer = await this.#evaluate(`${this.#isMirrored} ? ${callText(method, args)} : "gone"`);
    if (answer === "gone") throw new ElementGone();
    return answer as Answer<Name>;
  }

  /** As `call`, for what may well leave the document, or find it left. */
  async tell<Name extends Method>(method: Name, ...args: Parameters<Agent[Name]>): Promise<void> {
    await this.#evaluate(`${this.#isMirrored} && ${callText(method, args)}`);
  }

  /** Waits for whichever document the frame has, and brings the mirror up to date. Undefined if it was left meanwhile. */
  async report(patience: number, catchesUp: boolean): Promise<Report | undefined> {
    const text = await this.#evaluate(`window.${AGENT} && ${callText("report", [patience, catchesUp])}`);
    if (typeof text !== "string") return undefined;
    const report: Report = JSON.parse(text);
    if (report.token !== this.#token || !this.mirror) {
      this.#token = report.token;
      this.mirror = new Mirror(report.isQuirks, this.#maxDepth);
      links.set(this.mirror.document, this);
    }
    this.mirror.apply(report.changes);
    return report;
  }

  /** The frame inside one of its `<iframe>`s, once it has one. */
  async enter(iframe: Element): Promise<FrameLink | undefined> {
    const handle = await this.frame
      .evaluateHandle<HTMLElement>(callText("element", [this.idOf(iframe)]))
      .catch(unlessLost);
    const inner = await handle?.asElement()?.contentFrame().catch(unlessLost);
    void handle?.dispose().catch(() => {});
    return inner ? new FrameLink(inner, this.#maxDepth, iframe) : undefined;
  }

  get #isMirrored(): string {
    return `window.${AGENT}?.token === "${this.#token}"`;
  }

  #evaluate(expression: string): Promise<unknown> {
    return this.frame.evaluate(expression).catch(unlessLost);
  }
}

const callText = (method: Method, args: readonly unknown[]): string =>
  `${AGENT}.${method}(${args.map((each) => JSON.stringify(each) ?? "undefined").join()})`;

function unlessLost(error: unknown): undefined {
  if (!LOST_DOCUMENT.test(messageOf(error))) throw error;
  return undefined;
}
