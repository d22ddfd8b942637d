import { matchesMedia, type Screen } from "./media.ts";
import { isSupported } from "./supports.ts";

/** An `@media` or `@supports`, inside any others. It is parsed only once a selector within it has matched. */
export class Condition {
  readonly #kind: "media" | "supports";
  readonly #text: string;
  readonly #outer: Condition | undefined;
  #last: (Screen & { readonly holds: boolean }) | undefined;

  constructor(kind: "media" | "supports", text: string, outer?: Condition) {
    this.#kind = kind;
    this.#text = text;
    this.#outer = outer;
  }

  holds(screen: Screen): boolean {
    if (
      this.#last?.width !== screen.width ||
      this.#last.height !== screen.height ||
      this.#last.preferences !== screen.preferences
    ) {
      const isInside = this.#outer?.holds(screen) ?? true;
      const holds = isInside && (this.#kind === "media" ? matchesMedia(this.#text, screen) : isSupported(this.#text));
      this.#last = { ...screen, holds };
    }
    return this.#last.holds;
  }

  toString(): string {
    return `${this.#outer ? `${this.#outer} ` : ""}@${this.#kind} ${this.#text}`;
  }
}
