import { clip } from "../errors/wording.ts";
import type { SentRequest } from "../net/messages.ts";
import type { NetworkRecorder, ResponseRecorder } from "../net/network-recorder.ts";
import { MASK, type Masks } from "../secrets/masks.ts";
import type { Secrets } from "../secrets/secrets.ts";
import type { Row, Traffic } from "./format.ts";
import { Messages } from "./messages.ts";
import { RecordedRequest, type RequestLog } from "./requests.ts";

/** For one step. */
const MAX_ENTRIES = 200;
const MAX_ROWS = 100;
const MAX_VALUE = 500;
const MAX_TEXT = 4000;

/** Cuts it down to what is shown. What is cut in two is masked later, as in a message. */
function abridged(traffic: Traffic): Traffic {
  const abridge = (rows: Row[]): Row[] => [
    ...rows.slice(0, MAX_ROWS).map(([name, value]): Row => [clip(name, MAX_VALUE), clip(value, MAX_VALUE)]),
    ...(rows.length > MAX_ROWS ? [["", `${rows.length - MAX_ROWS} more are left out.`] satisfies Row] : []),
  ];
  // A copy, since a slice would keep the whole text in memory.
  return structuredClone({ ...withRows(traffic, abridge), text: traffic.text && clip(traffic.text, MAX_TEXT) });
}

const withRows = (traffic: Traffic, change: (rows: Row[]) => Row[]): Traffic => ({
  ...traffic,
  fields: change(traffic.fields),
  answerFields: traffic.answerFields && change(traffic.answerFields),
  requestHeaders: traffic.requestHeaders && change(traffic.requestHeaders),
  responseHeaders: traffic.responseHeaders && change(traffic.responseHeaders),
});

export function readSecrets(traffic: Traffic, secrets: Secrets): void {
  const { fields, answerFields = [], requestHeaders = [], responseHeaders = [], outcome = "", text = "" } = traffic;
  for (const [name, value] of [...fields, ...answerFields, ...requestHeaders, ...responseHeaders])
    secrets.read(value.replace(/…$/, ""), name);
  for (const each of [outcome, text]) secrets.read(each);
}

export function maskTraffic(traffic: Traffic, masks: Masks, secrets: Secrets): Traffic {
  const maskRow = ([name, value]: Row): Row => [
    masks.names(name),
    value && secrets.hides(name, value) ? MASK : masks.message(value),
  ];
  return {
    ...withRows(traffic, (rows) => rows.map(maskRow)),
    summary: masks.content(traffic.summary),
    outcome: traffic.outcome && masks.content(traffic.outcome),
    text: traffic.text && masks.message(traffic.text),
  };
}

/** The latest requests and messages, until a step takes them. The session's connections hold it, so it holds nothing of the session. */
export class TrafficLog implements NetworkRecorder, RequestLog {
  readonly #messages = new Messages();
  readonly #entries = new Set<RecordedRequest | Traffic>();
  #leftOut = 0;

  request(url: URL, request: SentRequest): ResponseRecorder {
    const recorded = new RecordedRequest(url, request, this);
    this.#add(recorded);
    return recorded;
  }

  message(address: string, isSent: boolean, data: unknown): void {
    const traffic = this.#messages.describe(address, isSent, data);
    if (traffic) this.#add(abridged(traffic));
  }

  problem(summary: string, text?: string): void {
    this.#add(abridged({ kind: "error", summary, isFailure: true, fields: [], text }));
  }

  /** A request that outlasts its step stands again in the step that it is answered in. */
  changed(request: RecordedRequest): void {
    this.#add(request);
  }

  event({ pathname }: URL, name: string, text: string): void {
    this.#add(
      abridged({ kind: "received", summary: `event ${JSON.stringify(name)} from ${pathname}`, fields: [], text }),
    );
  }

  /** What has come since the last call, unmasked. */
  async take(): Promise<{ traffic: Traffic[]; leftOut: number }> {
    const [entries, leftOut] = [[...this.#entries], this.#leftOut];
    this.#entries.clear();
    this.#leftOut = 0;
    const described = entries.map(async (entry) =>
      entry instanceof RecordedRequest ? abridged(await entry.describe()) : entry,
    );
    return { traffic: await Promise.all(described), leftOut };
  }

  #add(entry: RecordedRequest | Traffic): void {
    if (this.#entries.add(entry).size <= MAX_ENTRIES) return;
    const [oldest] = this.#entries;
    this.#entries.delete(oldest as Traffic);
    this.#leftOut++;
  }
}
