import { rule } from "../errors/arguments.ts";
import { quote } from "../errors/wording.ts";
import { isPlainObject } from "../support/objects.ts";

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** These describe the connection and the body's framing, which are the transport's to decide. */
const RESERVED = new Set(["connection", "content-length", "expect", "keep-alive", "transfer-encoding", "upgrade"]);

export const someHeaders = rule(
  "an object of strings",
  (value) => isPlainObject(value) && Object.values(value).every((each) => typeof each === "string"),
);

/** A test's headers by lower-case name. One that could not be sent as it is, is a `TypeError`. */
export function checkedHeaders(headers: Readonly<Record<string, string>> = {}): Record<string, string> {
  const checked: Record<string, string> = {};
  for (const name of Object.keys(headers)) {
    const value = headers[name] as string;
    if (!TOKEN.test(name)) throw new TypeError(`${quote(name)} is not a valid header name.`);
    if (RESERVED.has(name.toLowerCase())) throw new TypeError(`The header ${name} cannot be set.`);
    if (/[^\t -~\x80-\xff]/.test(value))
      throw new TypeError(`The header ${name} has a line break or a character beyond Latin-1.`);
    checked[name.toLowerCase()] = value;
  }
  return checked;
}
