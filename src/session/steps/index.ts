import type { Step } from "../step-context.ts";
import type { Steps } from "../types.ts";
import * as assertions from "./assertions.ts";
import * as browser from "./browser.ts";
import * as callbacks from "./callbacks.ts";
import * as clicks from "./clicks.ts";
import * as fields from "./fields.ts";
import * as keyboard from "./keyboard.ts";
import * as navigation from "./navigation.ts";
import { openBrowser } from "./open-browser.ts";
import * as selects from "./select.ts";
import * as wholeForm from "./whole-form.ts";

/** The work behind each step of the public interface. */
export const STEPS: Record<keyof Steps, Step> = {
  ...navigation,
  ...browser,
  ...clicks,
  ...fields,
  ...selects,
  ...keyboard,
  ...wholeForm,
  ...assertions,
  ...callbacks,
  openBrowser,
};
