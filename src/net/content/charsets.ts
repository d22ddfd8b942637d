import { onDemand } from "../../support/lazy.ts";
import { type Encoding, UTF_8 } from "./encoding.ts";

export const isUtf8Label = (label: string | undefined): boolean => label !== undefined && /^utf-?8$/i.test(label);

/** The other encodings and their tables, which few pages need. */
export const legacyEncodings = onDemand(() => import("./legacy-encodings.ts"));

/** The encoding that a form submits in: the first known label of `accept-charset`, else UTF-8. */
export async function encodingFor(labels: readonly string[]): Promise<Encoding> {
  return isUtf8Label(labels[0]) ? UTF_8 : (await legacyEncodings()).outputEncoding(labels);
}
