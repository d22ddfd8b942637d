import { isPlainObject, parseJson } from "../support/objects.ts";
import { jsonFields, queryFields } from "./fields.ts";
import type { Row, Traffic } from "./format.ts";

type Payload = Record<string, unknown>;
type PhoenixFrame = [joinRef: unknown, ref: unknown, topic: string, event: string, payload: Payload];

/** What a join proves itself with, which tells a reader nothing. */
const SIGNED_KEYS = /^(session|static|token)$/;

const isPhoenixFrame = (value: unknown): value is PhoenixFrame =>
  Array.isArray(value) &&
  value.length === 5 &&
  typeof value[2] === "string" &&
  typeof value[3] === "string" &&
  isPlainObject(value[4]);

function eventFields({ type, value, event: _, ...rest }: Payload): Row[] {
  const fields = type === "form" && typeof value === "string" ? queryFields(value) : jsonFields(value ?? {});
  const others = Object.entries(rest).filter(([, each]) => each !== null && JSON.stringify(each) !== "{}");
  return [...fields.filter(([name]) => name), ...others.flatMap(([name, each]) => jsonFields(each, name))];
}

/** Words a WebSocket's messages, and leaves out those that only keep it going. */
export class Messages {
  /** The heartbeats and round trips whose replies are still to come. */
  readonly #unspoken = new Set<string>();

  describe(address: string, isSent: boolean, data: unknown): Traffic | undefined {
    const kind = isSent ? "sent" : "received";
    const { pathname } = new URL(address);
    if (typeof data !== "string") {
      const { size, byteLength = size } = data as { size?: number; byteLength?: number };
      return { kind, summary: `${byteLength} bytes on ${pathname}`, fields: [] };
    }
    const json = parseJson(data);
    if (isPhoenixFrame(json)) return this.#describeFrame(kind, json);
    // Action Cable's heartbeat.
    if (isPlainObject(json) && json.type === "ping") return undefined;
    const summary = `message on ${pathname}`;
    return isPlainObject(json)
      ? { kind, summary, fields: jsonFields(json) }
      : { kind, summary, fields: [], text: data };
  }

  #describeFrame(kind: Traffic["kind"], [, ref, topic, event, payload]: PhoenixFrame): Traffic | undefined {
    const key = `${topic} ${ref}`;
    if (kind === "sent" && (event === "heartbeat" || event.startsWith("cids_"))) return void this.#unspoken.add(key);
    if (event === "phx_reply" && this.#unspoken.delete(key)) return undefined;
    const view = topic.replace(/^lv:/, "#");
    if (kind === "sent" && event === "event")
      return {
        kind,
        summary: `${payload.type} ${JSON.stringify(payload.event)} to ${view}`,
        fields: eventFields(payload),
      };
    const name = event.replace(/^phx_/, "");
    if (kind === "sent") {
      const fields = Object.entries(payload).filter(([each]) => !SIGNED_KEYS.test(each));
      return {
        kind,
        summary: `${name} to ${view}`,
        fields: fields.flatMap(([each, value]) => jsonFields(value, each)),
      };
    }
    const isReply = event === "phx_reply";
    const text = JSON.stringify(isReply ? (payload.response ?? {}) : payload);
    return {
      kind,
      summary: `${name} from ${view}`,
      outcome: isReply ? String(payload.status) : undefined,
      isFailure: event === "phx_error" || payload.status === "error",
      fields: [],
      text: text === "{}" ? undefined : text,
    };
  }
}
