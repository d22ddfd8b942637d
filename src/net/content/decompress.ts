import { constants } from "node:buffer";
import zlib from "node:zlib";
import { messageOf } from "../../errors/errors.ts";
import type { BodyListener, ResponseHead } from "../messages.ts";
import { headerOf, type RawResponse } from "../messages.ts";

type Decompressor = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

/** Browsers take "deflate" with or without its zlib header. */
const inflate: Decompressor = (bytes, options) =>
  bytes.length > 1 && ((bytes[0] as number) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0
    ? zlib.inflateSync(bytes, options)
    : zlib.inflateRawSync(bytes, options);

// Only newer versions of Node have it.
const zstd = (zlib as { zstdDecompressSync?: Decompressor }).zstdDecompressSync;

const DECOMPRESSORS = new Map<string, Decompressor | undefined>([
  ["gzip", zlib.gunzipSync],
  ["x-gzip", zlib.gunzipSync],
  ["deflate", inflate],
  ["br", zlib.brotliDecompressSync],
  ["zstd", zstd],
]);

/** Each may inflate to the limit, so their number bounds the time. */
const MAX_CODINGS = 5;

export const ACCEPT_ENCODING = zstd ? "gzip, deflate, br, zstd" : "gzip, deflate, br";

export const bodyTooLarge = (maxBytes: number): Error =>
  new RangeError(`the body is larger than the limit of ${maxBytes} bytes (limits.bodyBytes)`);

/** The body with its content codings undone. An unknown coding leaves it as it is, as in a browser. */
export function decompress(response: RawResponse, maxBytes: number): Buffer {
  const codings =
    headerOf(response, "content-encoding")
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (codings.length > MAX_CODINGS)
    throw new Error(`it has ${codings.length} content codings, more than ${MAX_CODINGS}`);
  let { body } = response;
  for (const coding of codings.reverse()) {
    const undo = DECOMPRESSORS.get(coding);
    if (!undo || body.length === 0) continue;
    try {
      body = undo(body, { maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH) });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw bodyTooLarge(maxBytes);
      throw new Error(`its ${coding} compression is corrupt (${messageOf(error)})`, { cause: error });
    }
  }
  return body;
}

/** A listener for a body that is still coming. It passes on to `plain` what the server's compression has flushed. */
export function decompressing(head: ResponseHead, plain: BodyListener): BodyListener {
  const coding = headerOf(head, "content-encoding") ?? "";
  if (!/^(gzip|deflate|br)$/.test(coding)) return plain;
  const decoder = coding === "br" ? zlib.createBrotliDecompress() : zlib.createUnzip();
  decoder.on("data", plain.onData).on("end", plain.onEnd).on("error", plain.onEnd);
  return {
    onData: (chunk) => void decoder.write(chunk),
    onEnd: (error) => (error ? plain.onEnd(error) : void decoder.end()),
  };
}
