import type { Encoding } from "../net/content/encoding.ts";
import type { RequestBody } from "../net/messages.ts";
import type { Entry } from "./entries.ts";

const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, "\r\n");

const textPairs = (entries: readonly Entry[]): [string, string][] =>
  entries.map(([name, value]) => [withCrlf(name), withCrlf(typeof value === "string" ? value : value.name)]);

/** The entries as a query string or `application/x-www-form-urlencoded` body. */
export const urlEncode = (entries: readonly Entry[], encoding: Encoding): string =>
  encoding.formEncode(textPairs(entries));

function newBoundary(): string {
  const letter = (): string => Math.floor(Math.random() * 36).toString(36);
  return `----WebKitFormBoundary${Array.from({ length: 16 }, letter).join("")}`;
}

function multipart(entries: readonly Entry[], encoding: Encoding): RequestBody {
  const boundary = newBoundary();
  // Escaped as bytes, after encoding, as the standard has it.
  const quoted = (text: string): string =>
    `"${encoding
      .encode(text)
      .toString("latin1")
      .replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = entries.flatMap(([name, value]) => {
    let head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrlf(name))}`;
    if (typeof value !== "string") {
      head += `; filename=${quoted(value.name)}\r\nContent-Type: ${value.type || "application/octet-stream"}`;
    }
    const content = typeof value === "string" ? encoding.encode(withCrlf(value)) : value.content;
    return [Buffer.from(`${head}\r\n\r\n`, "latin1"), content, Buffer.from("\r\n")];
  });
  parts.push(Buffer.from(`--${boundary}--\r\n`));
  return { type: `multipart/form-data; boundary=${boundary}`, bytes: Buffer.concat(parts) };
}

/** The body of a POST in one of HTML's three encodings. An unknown `enctype` means URL-encoded. */
export function encodeBody(entries: readonly Entry[], enctype: string | undefined, encoding: Encoding): RequestBody {
  if (enctype === "multipart/form-data") return multipart(entries, encoding);
  if (enctype === "text/plain") {
    const text = textPairs(entries).map(([name, value]) => `${name}=${value}\r\n`);
    return { type: "text/plain", bytes: encoding.encode(text.join("")) };
  }
  return { type: "application/x-www-form-urlencoded", bytes: Buffer.from(urlEncode(entries, encoding)) };
}
