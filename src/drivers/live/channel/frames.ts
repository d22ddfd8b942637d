import { isPlainObject, parseJson } from "../../../support/objects.ts";
import { type JsonObject, malformed } from "../json.ts";

/** A message of Phoenix's serializer, version 2. */
export interface Frame {
  readonly joinRef: string | null;
  readonly ref: string | null;
  readonly topic: string;
  readonly event: string;
  readonly payload: JsonObject | Buffer;
}

export function encodeFrame({ joinRef, ref, topic, event, payload }: Frame): string | Buffer {
  if (!Buffer.isBuffer(payload)) return JSON.stringify([joinRef, ref, topic, event, payload]);
  const fields = [joinRef ?? "", ref ?? "", topic, event].map((field) => Buffer.from(field));
  return Buffer.concat([Buffer.of(0, ...fields.map(({ length }) => length)), ...fields, payload]);
}

const isRef = (value: unknown): value is string | null => value === null || typeof value === "string";

/** Reads a frame from the server. LiveView sends only text. */
export function decodeFrame(data: unknown): Frame & { readonly payload: JsonObject } {
  if (typeof data !== "string") return malformed("a frame", "binary data");
  const parts = parseJson(data);
  const [joinRef, ref, topic, event, payload] = Array.isArray(parts) ? parts : [];
  const isFrame =
    isRef(joinRef) && isRef(ref) && typeof topic === "string" && typeof event === "string" && isPlainObject(payload);
  return isFrame ? { joinRef, ref, topic, event, payload } : malformed("a frame", data);
}
