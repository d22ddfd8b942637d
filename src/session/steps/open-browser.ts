import { pathToFileURL } from "node:url";
import { aBoolean, aFunction, type Rules, rule } from "../../errors/arguments.ts";
import { AssertionError, messageOf, NavigationError } from "../../errors/errors.ts";
import { savePage } from "../save-page.ts";
import type { Step } from "../step-context.ts";
import type { OpenBrowserOptions } from "../step-options.ts";
import { optionsOf } from "./arguments.ts";

const RULES: Rules<OpenBrowserOptions> = {
  open: rule("a function or a boolean", (value) => aFunction.accepts(value) || aBoolean.accepts(value)),
};

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

const isCi = (): boolean => !["", "0", "false"].includes(process.env.CI ?? "");

async function openInBrowser(path: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  // No shell is involved, so the path stays one argument whatever is in it.
  const child = spawn(OPENERS[process.platform] ?? "xdg-open", [pathToFileURL(path).href], {
    detached: true,
    stdio: "ignore",
  });
  child.unref();
  try {
    await new Promise((resolve, reject) => child.once("spawn", resolve).once("error", reject));
  } catch (error) {
    throw new NavigationError(`The page is saved at ${path}, but no browser could be started: ${messageOf(error)}.`);
  }
}

export const openBrowser: Step = async (context, ...rest) => {
  const { open = true } = optionsOf<OpenBrowserOptions>("openBrowser", rest, RULES);
  if (open === true && isCi())
    throw new AssertionError("openBrowser() was left in a test that runs under CI. Remove it.");
  await context.tab.settle();
  const path = await savePage(context.caller.visitor);
  if (typeof open === "function") await context.callBack(() => open(path));
  else if (open) await openInBrowser(path);
  else console.log(`The page is saved at ${path}`);
};
