import { createSession, type SessionOptions } from "passerby";
import { onTestFinished } from "vitest";
import { type LiveServerOptions, liveServer } from "../../helpers/live-server.ts";

/** A session on the page of a scripted live server, beside the server's own members. */
export async function openLive(options: LiveServerOptions, sessionOptions?: SessionOptions) {
  const live = liveServer(options);
  const session = createSession(live.server, sessionOptions);
  onTestFinished(() => session.close());
  await session.visit("/");
  return { ...live, session };
}

/** JS commands as an attribute's value, quotes included. */
export const js = (...commands: [string, object][]) => `'${JSON.stringify(commands)}'`;

/** A render with a counter after `html`, and a server that counts events in it: each reply patches the whole view. */
export function counting(html: string): LiveServerOptions {
  let count = 0;
  return {
    html,
    rendered: { s: [`${html}<output id=count>`, "</output>"], 0: "0" },
    onEvent: () => ({ 0: String(++count) }),
  };
}
