// The fields in what was sent, as a person would read them.

import { Response } from "undici";
import { isPlainObject, parseJson } from "../support/objects.ts";
import type { Row } from "./format.ts";

export const queryFields = (query: string): Row[] => [...new URLSearchParams(query)];

/** The leaves of parsed JSON, under names such as `user[tags][0]`. */
export function jsonFields(value: unknown, name = ""): Row[] {
  const members = isPlainObject(value) || Array.isArray(value) ? Object.entries(value) : [];
  if (members.length === 0) return [[name, typeof value === "string" ? value : JSON.stringify(value)]];
  return members.flatMap(([key, member]) => jsonFields(member, name ? `${name}[${key}]` : key));
}

async function multipartFields(type: string, body: Buffer): Promise<Row[]> {
  const form = await new Response(body, { headers: { "content-type": type } }).formData();
  return [...form].map(([name, value]) => [
    name,
    typeof value === "string" ? value : `${value.name || "no file"} (${value.type}, ${value.size} bytes)`,
  ]);
}

/** A file's content is left out. */
export async function bodyFields(type: string, body: Buffer): Promise<Row[]> {
  const unread: Row[] = [["", `${body.length} bytes of ${type || "unknown type"}`]];
  if (/^multipart\/form-data/i.test(type)) return multipartFields(type, body).catch(() => unread);
  if (/^application\/x-www-form-urlencoded/i.test(type)) return queryFields(body.toString());
  if (!/^text\/|json/i.test(type)) return unread;
  const text = body.toString();
  const json = parseJson(text);
  if (json !== undefined) return jsonFields(json);
  // A form whose enctype is text/plain has a line for each field.
  return text.split("\r\n").flatMap((line): Row[] => {
    const [, name = "", value = line] = /^([^=]*)=(.*)$/s.exec(line) ?? [];
    return line ? [[name, value]] : [];
  });
}
