import type { QueryParams } from "../assertions/path.ts";
import type { Text } from "../dom/text.ts";
import type { UploadFile } from "../forms/files.ts";
import type { Query } from "../locate/query.ts";

/** A CSS selector, or a query from `passerby/query`. */
export type Selector = string | Query;

/** A text or label to look for, or a query from `passerby/query` in its place. */
export type Locator = Text | number | Query;

export interface TimeoutOptions {
  /** How long to wait for the page to change, or to skip ahead to a refresh, in milliseconds. Default: the session's `timeout`. */
  timeout?: number;
}

export interface FindOptions extends TimeoutOptions {
  /** A CSS selector that the element must match as well. */
  selector?: string;
  /** Whether the whole text must match. Default: `true` for a label, `false` for the text of a link or button. */
  exact?: boolean;
  /** `"any"` also acts on an element that is hidden. Default: `true`. */
  visible?: boolean | "any";
}

/** How the visitor answers a dialog that the step brings up. */
export interface DialogOptions {
  /** The answer to a request for confirmation. Giving it also expects an `alert`. Default: `true`. */
  confirm?: boolean;
  /** The answer to a `prompt`. Default: none is expected. */
  prompt?: string;
}

export interface ValidateOptions extends TimeoutOptions, DialogOptions {
  /** `false` submits what constraint validation would block. Default: the session's `validate`. */
  validate?: boolean;
}

export interface FieldOptions extends FindOptions, DialogOptions {}

export interface ClickOptions extends FindOptions, ValidateOptions {
  /** The answer to the file chooser that the click opens. One that a script opens needs a browser. Default: none is expected. */
  files?: UploadFile | readonly UploadFile[];
}

export interface SelectOptions extends FieldOptions {
  /** Whether the option's whole text must match. Default: `true`. */
  exactOption?: boolean;
}

export interface PressOptions extends ValidateOptions {
  /** Where to press the key. Default: where Tab has led, else the field last changed, else the focused element, else the page. */
  selector?: Selector;
}

/** What `updateForm` and `submitForm` give one field name. */
export type FormValue =
  string | number | boolean | UploadFile | FormValues | readonly (string | number | UploadFile | FormValues)[];

/** Values by field name. Nested objects spell `user[name]`. */
export interface FormValues {
  [name: string]: FormValue;
}

export interface FormOptions extends ValidateOptions {
  /** Values as a JavaScript widget would set them, in fields that no person can change. A missing name or option is added. */
  hidden?: FormValues;
  /** The field that a live change reports, as `"user[name]"` or `["user", "name"]`. Default: the last in `values`. */
  target?: string | readonly string[];
}

export interface ScreenshotOptions {
  /** Takes the whole page, and not only what the window shows. Default: `false`. */
  fullPage?: boolean;
}

export interface OpenBrowserOptions {
  /** Called with the file's path in place of opening it; `false` only writes it. Default: the system's browser. */
  open?: boolean | ((path: string) => unknown);
}

export interface HasOptions extends TimeoutOptions {
  /** Text that the element contains. */
  text?: Text | number;
  /** Whether `text`, or else `label`, must match in whole. Default: `false`. */
  exact?: boolean;
  /** The field's current value, exactly. */
  value?: Text | number;
  /** The text of a selected option, exactly. */
  selected?: Text | number;
  /** The current state of a checkbox or radio button, or what `aria-checked`, `aria-selected` or `aria-pressed` says. */
  checked?: boolean;
  /** Text that the field's label contains. */
  label?: Text;
  /** Exactly this many matches. Default: one or more for a CSS string, one for a query. */
  count?: number | "any";
  /** At least this many matches. */
  minimum?: number;
  /** At most this many matches. */
  maximum?: number;
  /** Looks only at the nth element that the selector matches, from 1. */
  at?: number;
  /** Counts only the visible, or only the hidden. Default: `"any"` for a CSS string, `true` for a query. */
  visible?: boolean | "any";
}

export interface TextOptions extends TimeoutOptions {
  /** Whether it must be all of the scope's visible text. Default: `false`. */
  exact?: boolean;
}

export interface PathOptions extends TimeoutOptions {
  /** All of the query's parameters, in any order. Default: the query is not looked at. */
  queryParams?: QueryParams;
}
