import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import type { ChosenFile } from "../dom/field-state.ts";
import { aString, checked, checkedOptions, type Rules, rule } from "../errors/arguments.ts";
import { messageOf, NavigationError } from "../errors/errors.ts";
import { lazyRequire } from "../support/lazy.ts";
import { isPlainObject } from "../support/objects.ts";

/** A file to upload, written out in the test. */
export interface InlineFile {
  /** The file's name, as the server will see it. */
  name: string;
  /** Text, which is sent as UTF-8, or bytes. */
  content: string | Uint8Array | ArrayBuffer;
  /** The media type. Default: derived from the extension of `name`. */
  type?: string;
}

/** The part of a `File` that an upload reads. */
export interface FileLike {
  readonly name: string;
  readonly type: string;
  readonly lastModified: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** A path, a `file:` URL, a `File`, or a file written out in the test. */
export type UploadFile = string | URL | FileLike | InlineFile;

const mimeTypes = lazyRequire<typeof import("mime-types")>("mime-types");

const someContent = rule(
  "a string or bytes",
  (value) => typeof value === "string" || types.isUint8Array(value) || types.isAnyArrayBuffer(value),
);
const INLINE_RULES: Rules<InlineFile> = {
  name: rule("a file name", (value) => typeof value === "string" && value !== ""),
  content: someContent,
  type: rule("a media type in printable ASCII", (value) => aString.accepts(value) && /^[ -~]*$/.test(value as string)),
};

export const typeFor = (name: string): string => (name.includes(".") && mimeTypes().lookup(name)) || "";

const hasMember = (value: unknown, name: string): boolean =>
  typeof value === "object" && value !== null && name in value;

async function readFromDisk(path: string): Promise<ChosenFile> {
  try {
    const [content, { mtimeMs }] = await Promise.all([readFile(path), stat(path)]);
    const name = basename(path);
    return { name, type: typeFor(name), content, lastModified: Math.floor(mtimeMs) };
  } catch (error) {
    throw new NavigationError(`The file to upload, ${JSON.stringify(path)}, cannot be read: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

/** Reads whatever a test gave as a file. */
export async function readUpload(file: unknown): Promise<ChosenFile> {
  if (typeof file === "string") return readFromDisk(file);
  if (hasMember(file, "href")) return readFromDisk(fileURLToPath(String(file)));
  if (hasMember(file, "arrayBuffer") && hasMember(file, "name")) {
    const given = file as FileLike;
    const content = Buffer.from(await given.arrayBuffer());
    return { name: given.name, type: given.type || typeFor(given.name), content, lastModified: given.lastModified };
  }
  checked("The file", file, rule("a path, a File or { name, content }", isPlainObject));
  const inline = checkedOptions<InlineFile>("a file", file, INLINE_RULES);
  const name = checked<string>("A file's name", inline.name, INLINE_RULES.name);
  const content = Buffer.from(checked<string>("A file's content", inline.content, someContent));
  return { name, type: inline.type?.toLowerCase() ?? typeFor(name), content, lastModified: Date.now() };
}
