import type { FileChooser } from "playwright-core";
import { now } from "../support/clock.ts";
import { type Intent, takeFiles } from "../tab/tab.ts";
import type { BrowserNavigator } from "./navigator.ts";

/** The browser tells of a chooser a moment after the click, even to a step that was given no time. */
const MIN_WAIT_MS = 500;

/** Does `action`, and gives the files of `intent` to the chooser that this opens. They stay there if it opens none. */
export async function choosingFiles<Result>(
  navigator: BrowserNavigator,
  intent: Intent,
  action: () => Promise<Result>,
): Promise<Result> {
  const { page, signal } = navigator.context;
  const opened: FileChooser[] = [];
  const note = (chooser: FileChooser): void => {
    opened.push(chooser);
    signal.wake();
  };
  page.on("filechooser", note);
  try {
    const result = await action();
    const deadline = now() + (intent.confirm ? Math.max(intent.timeout, MIN_WAIT_MS) : 0);
    while (opened.length === 0 && now() < deadline) await signal.wait(deadline - now());
    const [chooser] = opened;
    if (!chooser) return result;
    const files = takeFiles(intent, chooser.isMultiple());
    await navigator.act(async (context) => {
      await context.guard(context.top.tell("begin", intent.validate));
      await context.guard(
        chooser.setFiles(files.map(({ name, type, content }) => ({ name, mimeType: type, buffer: content }))),
      );
    }, intent);
    return result;
  } finally {
    page.off("filechooser", note);
  }
}
