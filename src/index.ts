export type { QueryParams } from "./assertions/path.ts";
export type { Text } from "./dom/text.ts";
export {
  AssertionError,
  BrowserError,
  ElementError,
  FormValidationError,
  type InvalidField,
  LiveError,
  NavigationError,
  type ValidityRule,
} from "./errors/errors.ts";
export type { InlineFile, UploadFile } from "./forms/files.ts";
export type { Query } from "./locate/query.ts";
export type { ResponseHeaders } from "./net/messages.ts";
export type { SavedCookie, SavedState, SavedStorage } from "./net/saved-state.ts";
export type { Limits } from "./net/settings.ts";
export type { Stub } from "./net/targets/stubs.ts";
export type { Target } from "./net/targets/target.ts";
export type { HtmxOptions, TurboOptions } from "./session/hypermedia-options.ts";
export type { SessionOptions } from "./session/options.ts";
export { createSession, visit } from "./session/session.ts";
export type {
  ClickOptions,
  DialogOptions,
  FieldOptions,
  FindOptions,
  FormOptions,
  FormValue,
  FormValues,
  HasOptions,
  Locator,
  OpenBrowserOptions,
  PathOptions,
  PressOptions,
  ScreenshotOptions,
  SelectOptions,
  Selector,
  TextOptions,
  TimeoutOptions,
  ValidateOptions,
} from "./session/step-options.ts";
export type { TraceOptions } from "./session/trace-option.ts";
export type { Chain, Session, SessionContext, Steps } from "./session/types.ts";
export type { Download } from "./tab/download.ts";
export type {
  EscapeHatch,
  HttpEscapeHatch,
  LiveEscapeHatch,
  RawRequestOptions,
  RawRequestResult,
  ServerEvent,
} from "./tab/escape-hatch.ts";
export type { BrowserOptions, ContextOptions, LiveOptions, StylesheetOptions, Viewport } from "./tab/settings.ts";
