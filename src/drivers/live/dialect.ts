/** What differs between the official clients. A server is served by the client of its own version. */
export interface Dialect {
  /** Forms mark untouched fields with `_unused_` twins. */
  readonly marksUnused: boolean;
  /** `_target` and `phx-value-*` travel in `meta`, rather than among the form's fields. */
  readonly hasMeta: boolean;
  /** `phx-no-unused-field` is honoured. */
  readonly optsOutOfUnused: boolean;
  /** A live file input loses its `required` while it has files. */
  readonly dropsRequired: boolean;
  /** Losing the socket takes the focus away. */
  readonly blursOnClose: boolean;
  /** It answers `cids_will_destroy`. LiveViewJS, which names no version, stops answering at a message it does not know. */
  readonly acknowledgesCids: boolean;
}

/** The dialect of the `liveview_version` in a join's reply. Without one it is that of 0.18. */
export function dialectOf(version: unknown): Dialect {
  const [major = 0, minor = 0, patch = 0] = typeof version === "string" ? version.split(/[.-]/, 3).map(Number) : [];
  const rank = major * 1e6 + minor * 1e3 + patch;
  return {
    marksUnused: rank >= 1_000_000,
    hasMeta: rank >= 1_000_006,
    optsOutOfUnused: rank >= 1_002_000,
    blursOnClose: rank < 1_001_000,
    dropsRequired: rank >= 1_002_010,
    acknowledgesCids: version !== undefined,
  };
}
