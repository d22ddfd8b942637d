// What a script's text tells: which libraries it holds, and whether it steers one.

import { htmxIn } from "../drivers/htmx/detect.ts";

export interface Reading {
  /** The major version of the htmx in it. */
  readonly htmx: number | undefined;
  readonly extensions: readonly string[];
  readonly turbo: 7 | 8 | undefined;
  readonly hasTurboRails: boolean;
  /** Whether it holds Rails UJS or phoenix_html.js, which act on `data-method` and `data-confirm`. */
  readonly hasUjs: boolean;
  /** For each library, a piece of code that configures it or listens to it. */
  readonly steering: Readonly<Record<"htmx" | "turbo", string | undefined>>;
  /** What it imports as it loads, if it is a module. */
  readonly imports: readonly string[];
}

/** In a file of the app's own, any such mention counts. */
const MENTIONS = {
  htmx: /\bhtmx\.(config|on|onLoad)\b|["'`]htmx:\w[\w:-]*/,
  turbo: /\bTurbo\.(session|config|cache|set[A-Z]\w*)\b|\bStreamActions\b|["'`]turbo:\w[\w:-]*/,
};

/** In a file that also holds the library, whose own name a minifier may have taken. */
const USES = {
  htmx: /\.config\.(default|history|refreshOn|selfRequests|withCredentials|timeout|responseHandling|allow|disableInh|implicitInh|methodsThat|getCache|ignoreTitle|noSwap|reportValid|prefix|extensions)\w*(\.(push|unshift|splice)\(|\s*=(?!=))|\bassign\([\w$]+\.config\b|\.onLoad\(|\b(addEventListener|on|one)\(\s*([\w$.]+,\s*)?["'`]htmx:[\w:-]+/g,
  turbo:
    /\.(session\.drive|drive\.enabled|forms\.(mode|confirm))\s*=(?!=)|\.set(ConfirmMethod|FormMode)\(|\b(addEventListener|on|one)\(\s*["'`]turbo:[\w:-]+/g,
};

/** Those of the uses that the libraries make themselves, once for each time. */
const OWN_USES = [
  "htmx:abort htmx:afterProcessNode htmx:load",
  "turbo:click turbo:before-visit turbo:submit-end turbo:before-cache turbo:before-fetch-request turbo:before-fetch-response",
  ".drive.enabled= .forms.mode= .forms.mode= .forms.mode= .forms.confirm= .forms.confirm= .setConfirmMethod( .setFormMode(",
].flatMap((uses) => uses.split(" "));

/** Those that turbo-rails adds. */
const RAILS_USES = ["turbo:before-fetch-request", "turbo:submit-start"];
/** The first releases of Turbo 8 morph a frame through this one. */
const EARLY_USE = "turbo:before-frame-render";

const DEFINED = /\bdefineExtension\(\s*["'`]([\w-]+)/g;
const IMPORTED = /(?:^|[;\n}])\s*(?:import|export)\b(?:[\w\s,*${}]*?\bfrom)?\s*["']([^"'\n]+)["']/g;

function foreignUse(text: string, pattern: RegExp, own: string[]): string | undefined {
  for (const [use] of text.matchAll(pattern)) {
    const index = own.indexOf(use.replace(/^.*["'`]|\s/gs, ""));
    if (index < 0) return use;
    own.splice(index, 1);
  }
  return undefined;
}

function turboIn(text: string): Reading["turbo"] {
  if (
    !["text/vnd.turbo-stream.html", "turbo-progress-bar", "turbo:before-stream-render"].every((word) =>
      text.includes(word),
    )
  )
    return undefined;
  return text.includes("turbo:before-prefetch") ? 8 : 7;
}

export function readingOf(text: string): Reading {
  const { major: htmx, extensions: registered } = htmxIn(text);
  const extensions = [...registered, ...[...text.matchAll(DEFINED)].map(([, name]) => name as string)];
  const turbo = turboIn(text);
  const hasTurboRails = turbo !== undefined && text.includes("turbo-cable-stream-source");
  const own = [
    ...OWN_USES,
    ...(hasTurboRails ? RAILS_USES : []),
    ...(/\.detail\.render\s*=\s*this\.#/.test(text) ? [EARLY_USE] : []),
  ];
  const steering = (library: "htmx" | "turbo", isHeld: unknown): string | undefined =>
    isHeld ? foreignUse(text, USES[library], [...own]) : MENTIONS[library].exec(text)?.[0];
  return {
    htmx,
    extensions,
    turbo,
    hasTurboRails,
    hasUjs: /a\[data-method\]|phoenix\.link\.click/.test(text),
    steering: { htmx: steering("htmx", htmx || extensions.length > 0), turbo: steering("turbo", turbo) },
    imports: [...text.matchAll(IMPORTED)].map(([, specifier]) => specifier as string),
  };
}
