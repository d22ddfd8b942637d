import type { ChildProcess } from "node:child_process";
import { channel, subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import type { Browser } from "playwright-core";
import { BrowserError, messageOf } from "../../errors/errors.ts";
import type { BrowserSettings } from "../../tab/settings.ts";
import { proxyIdentity } from "../proxy/certificate.ts";
import { PROXY_DOMAIN } from "../proxy/server.ts";
import { chromiumType, findExecutable } from "./executable.ts";
import { Janitor } from "./janitor.ts";

const LAUNCH_MS = 30_000;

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
  `--host-resolver-rules=MAP *.${PROXY_DOMAIN} 127.0.0.1, MAP * ~NOTFOUND`,
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  `--ignore-certificate-errors-spki-list=${proxyIdentity().keyHash}`,
];

const browsers = new Map<string, Promise<Browser>>();

/** Jest loads passerby anew for each file of a worker, and the last file's browser can no longer be spoken to. */
function endAtNextJestFile(janitor: Janitor): void {
  const launches = channel("passerby:browser");
  const end = (file: unknown): void => {
    if (file === browsers) return;
    janitor.sweep();
    launches.unsubscribe(end);
  };
  launches.publish(browsers);
  launches.subscribe(end);
}

/** A browser that neither keeps this process alive nor outlives it. */
async function launch(settings: BrowserSettings): Promise<Browser> {
  const type = chromiumType(settings);
  const executablePath = findExecutable(type, settings);
  const janitor = new Janitor();
  // Playwright does not hand out the process that it starts. The switch tells it from that of another launch.
  const ownSwitch = `--passerby=${janitor.folder}`;
  let child: ChildProcess | undefined;
  const note = (message: unknown): void => {
    const { process: spawned } = message as { process: ChildProcess };
    spawned.once("spawn", () => {
      if (!spawned.spawnargs.includes(ownSwitch)) return;
      child = spawned;
      janitor.watch(spawned);
    });
  };
  subscribe("child_process", note);
  try {
    const browser = await type.launch({
      executablePath,
      headless: settings.headless,
      slowMo: settings.slowMo,
      args: [...chromiumArguments(), ownSwitch],
      artifactsDir: janitor.folder,
      env: { ...(process.env as Record<string, string>), TMPDIR: janitor.folder },
      timeout: LAUNCH_MS,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    child?.unref();
    for (const pipe of child?.stdio ?? []) (pipe as Socket | null)?.unref?.();
    if (process.env.JEST_WORKER_ID) endAtNextJestFile(janitor);
    return browser;
  } catch (cause) {
    janitor.sweep();
    const reason = messageOf(cause).replace(/^browserType.launch: |\n.*/gs, "");
    throw new BrowserError(`The browser ${executablePath} would not start: ${reason}`, { cause });
  } finally {
    unsubscribe("child_process", note);
  }
}

/** This process's browser of these settings. One that has died, or did not start, is started again. */
export function sharedBrowser(settings: BrowserSettings): Promise<Browser> {
  const key = JSON.stringify([settings.name, settings.executablePath, settings.headless, settings.slowMo]);
  let browser = browsers.get(key);
  if (!browser) {
    browser = launch(settings);
    browsers.set(key, browser);
    const forget = (): void => void browsers.delete(key);
    browser.then((started) => started.on("disconnected", forget), forget);
  }
  return browser;
}
