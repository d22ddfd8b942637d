import type { ChildProcess } from "node:child_process";
import { channel, subscribe, unsubscribe } from "node:diagnostics_channel";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { delimiter, join } from "node:path";
import type { Browser, BrowserType, LaunchOptions } from "playwright-core";
import { BrowserError, messageOf } from "../errors/errors.ts";
import type { BrowserSettings } from "../tab/settings.ts";
import { proxyIdentity } from "./proxy/certificate.ts";

const playwright = (): typeof import("playwright-core") => createRequire(import.meta.url)("playwright-core");

const LAUNCH_MS = 30_000;
/** Playwright drives only its own builds of the other browsers. */
const CHROMIUM_COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** This list takes the place of Playwright's own, so it has what that needs too. */
const DISABLED_FEATURES = [
  // Background traffic.
  "AimEnabled AutofillServerCommunication MediaRouter NetworkTimeServiceQuerying OptimizationHints PreconnectToSearch Translate",
  // What changes a navigation, or hides it from Playwright.
  "AvoidCorsURLLoaderRestartOnRedirect AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable HttpsUpgrades PaintHolding ThirdPartyStoragePartitioning",
  // Work for each window and each navigation that no page can see. It is half the time of a short test.
  "LensOverlay ProactivelySwapBrowsingInstance RenderDocument SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup WebUIOmniboxFullPopup WebUIOmniboxPopup",
].flatMap((names) => names.split(" "));

/** All that a page loads goes through its session's proxy. These leave the browser no other way out. */
const chromiumArguments = (): string[] => [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-domain-reliability",
  `--disable-features=${DISABLED_FEATURES}`,
  "--disable-quic",
  "--disable-sync",
  "--no-pings",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  `--ignore-certificate-errors-spki-list=${proxyIdentity().keyHash}`,
];

const browsers = new Map<string, Promise<Browser>>();

function browserType({ name }: BrowserSettings): BrowserType {
  try {
    return playwright()[name];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new BrowserError(
      "The option browser needs the package playwright-core. Run: npm install --save-dev playwright-core",
    );
  }
}

function chromiumOnPath(headless: boolean): string | undefined {
  const folders = process.env.PATH?.split(delimiter).filter(Boolean) ?? [];
  // The shell opens a page in a fraction of the time. It is also what Playwright itself runs headless.
  const commands = headless
    ? ["chromium-headless-shell", "chrome-headless-shell", ...CHROMIUM_COMMANDS]
    : CHROMIUM_COMMANDS;
  return commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
}

async function launch(settings: BrowserSettings): Promise<Browser> {
  const { name, executablePath, headless, slowMo } = settings;
  const type = browserType(settings);
  const remedy = `Run: npx playwright-core install ${name}`;
  if (executablePath !== undefined && !existsSync(executablePath))
    throw new BrowserError(
      `There is no browser at ${executablePath} (browser.executablePath). Correct the path, or leave it out. ${remedy}`,
    );
  const args = name === "chromium" ? chromiumArguments() : [];
  // Playwright's own handlers would keep the process from ending at these signals.
  const options: LaunchOptions = {
    headless,
    slowMo,
    args,
    timeout: LAUNCH_MS,
    handleSIGTERM: false,
    handleSIGHUP: false,
  };
  try {
    return await type.launch({ ...options, executablePath }).catch((error: unknown) => {
      if (executablePath || !/Executable doesn't exist/.test(messageOf(error))) throw error;
      const found = name === "chromium" ? chromiumOnPath(headless) : undefined;
      if (found) return type.launch({ ...options, executablePath: found });
      throw new BrowserError(`No ${name} was found, neither Playwright's own nor one on PATH. ${remedy}`);
    });
  } catch (error) {
    if (error instanceof BrowserError) throw error;
    const [reason = ""] = messageOf(error)
      .replace(/^browserType.launch: /, "")
      .split("\n");
    throw new BrowserError(`The browser ${executablePath ?? name} would not start: ${reason}`, { cause: error });
  }
}

/** Jest loads passerby anew for each file of a worker, and the last file's browser can no longer be spoken to. */
function endAtNextJestFile(child: ChildProcess): void {
  const launches = channel("passerby:browser");
  const end = (file: unknown): void => {
    if (file === browsers) return;
    child.kill();
    launches.unsubscribe(end);
  };
  launches.publish(browsers);
  launches.subscribe(end);
}

/** A browser that does not keep this process alive. It ends by itself when its pipe closes. */
async function launchUnreferenced(settings: BrowserSettings): Promise<Browser> {
  // Playwright does not hand out the process that it starts.
  const spawned: ChildProcess[] = [];
  const note = (message: unknown): void => void spawned.push((message as { process: ChildProcess }).process);
  subscribe("child_process", note);
  const browser = await launch(settings).finally(() => unsubscribe("child_process", note));
  const isBrowser = (argument: string): boolean => /^(--remote-debugging|-juggler|--inspector)-pipe$/.test(argument);
  for (const child of spawned.filter(({ spawnargs }) => spawnargs?.some(isBrowser))) {
    child.unref();
    for (const pipe of child.stdio) (pipe as Socket | null)?.unref?.();
    if (process.env.JEST_WORKER_ID) endAtNextJestFile(child);
  }
  // A runner ends its workers with this signal. Closing first removes the browser's temporary files.
  const onTerminate = (): void => {
    const isAlone = process.listenerCount("SIGTERM") === 0;
    void browser.close().finally(() => isAlone && process.kill(process.pid, "SIGTERM"));
  };
  process.once("SIGTERM", onTerminate);
  return browser.on("disconnected", () => process.off("SIGTERM", onTerminate));
}

/** This process's browser of these settings. One that has died, or did not start, is started again. */
export function sharedBrowser(settings: BrowserSettings): Promise<Browser> {
  const key = JSON.stringify([settings.name, settings.executablePath, settings.headless, settings.slowMo]);
  let browser = browsers.get(key);
  if (!browser) {
    browser = launchUnreferenced(settings);
    browsers.set(key, browser);
    const forget = (): void => void browsers.delete(key);
    browser.then((started) => started.on("disconnected", forget), forget);
  }
  return browser;
}
