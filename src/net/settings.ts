import type { OriginPattern } from "./origins.ts";
import type { SavedState } from "./saved-state.ts";
import type { ResolvedStub } from "./targets/stubs.ts";
import type { ResolvedTarget } from "./targets/target.ts";

/** How much a session takes from a server before it gives up with an error. */
export interface Limits {
  /** Redirects in a row; also refreshes and live navigations in one step. Default: 20. */
  redirects: number;
  /** Bytes in a response's body, after decompression. Default: 64 MiB. */
  bodyBytes: number;
  /** Bytes in a message from a socket or an event stream. Default: 64 MiB. */
  frameBytes: number;
  /** Levels of nested elements in a page. Default: 2000. */
  depth: number;
  /** Requests of htmx or Turbo in a row, each set off by the answer to the last. Default: 100. */
  chain?: number;
}

/** Certificates in PEM form. */
export type Certificates = string | Uint8Array | readonly (string | Uint8Array)[];

/** A session's options as the network code needs them: checked, with defaults filled in. */
export interface NetworkSettings {
  readonly target: ResolvedTarget;
  /** Further origins of an app in this process. */
  readonly aliases: readonly OriginPattern[];
  readonly allowedOrigins: ReadonlySet<string>;
  readonly stubs: readonly ResolvedStub[];
  /** What the visitor starts with. */
  readonly state: SavedState;
  /** Accept-Language, if a browser that may take over is to have a locale. */
  readonly language: string | undefined;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  readonly cookies: Readonly<Record<string, string>>;
  readonly requestTimeout: number;
  readonly limits: Readonly<Required<Limits>>;
  readonly ca: Certificates | undefined;
}
