import { readFileSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { clip } from "../errors/wording.ts";
import { MASK } from "../secrets/masks.ts";
import { memoized } from "../support/objects.ts";
import type { SourceLine } from "./format.ts";

const MAX_FRAMES = 3;
const MAX_CODE = 200;

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/gm;
/** A string, a number or a comment. */
const LITERAL = /(["'`])((?:\\.|(?!\1)[^\\])*)(?:\1|$)|\b\d{3,}\b|\/[/*].*/g;

/** Reads the lines of the test that called a step. */
export class Sources {
  readonly #files = new Map<string, readonly string[]>();
  /** The folder that passerby's own code is in. */
  readonly #own = fileURLToPath(new URL("..", import.meta.url));

  /** `title` is the step as it may be shown. */
  linesOf(stack: string, title: string): SourceLine[] {
    return [...stack.matchAll(FRAME)]
      .map(([, file = "", line]) => ({
        file: file.startsWith("file:") ? fileURLToPath(file) : file,
        line: Number(line),
      }))
      .filter(({ file }) => isAbsolute(file) && !file.startsWith(this.#own) && !/[\\/]node_modules[\\/]/.test(file))
      .slice(0, MAX_FRAMES)
      .map(({ file, line }) => ({
        place: `${relative(process.cwd(), file)}:${line}`,
        code: clip(withoutOtherValues(memoized(this.#files, file, readLines)[line - 1]?.trim() ?? "", title), MAX_CODE),
      }));
  }
}

function readLines(file: string): readonly string[] {
  try {
    return readFileSync(file, "utf8").split("\n");
  } catch {
    return [];
  }
}

/** A line may also hold the password of a step that never ran, so it shows only the values that the step's title does. */
const withoutOtherValues = (code: string, title: string): string =>
  code
    .replace(LITERAL, (literal, quote: string | undefined, text: string | undefined) => {
      if (quote) return title.includes(`"${text}"`) ? literal : quote + (title.includes(MASK) ? MASK : "…") + quote;
      return literal.startsWith("/") ? "" : title.includes(literal) ? literal : "…";
    })
    .trimEnd();
