import { lazyRequire } from "../support/lazy.ts";

const culori = lazyRequire<{ formatHex(color: string): string | undefined }>("culori");

const BLACK = "#000000";

export const isSimpleColor = (text: string): boolean => /^#[\da-f]{6}$/i.test(text);

/** Any CSS colour as `#rrggbb`, and anything else as black. */
export function simpleColor(text: string): string {
  const color = text.trim().toLowerCase();
  if (isSimpleColor(color)) return color;
  // The library would also take hexadecimal digits without their "#".
  if (/^[\da-f]*$/.test(color)) return BLACK;
  try {
    return culori().formatHex(color) ?? BLACK;
  } catch (error) {
    // It throws this on some malformed functions.
    if (error instanceof TypeError || (error as Error).name === "TypeError") return BLACK;
    throw error;
  }
}
