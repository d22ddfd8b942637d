import type { JsonObject } from "../json.ts";

export interface Reply {
  readonly ok: boolean;
  readonly response: JsonObject;
}

/** A message to the server, whose reply is awaited. */
export interface Push {
  readonly event: string;
  readonly payload: JsonObject | Buffer;
  /** Names it in an error, such as `the click event "save"`. */
  readonly about: string;
  /** Runs as the reply arrives, so that replies and pushes take effect in order. It gets none if the channel has gone. */
  readonly onReply?: (reply: Reply | undefined) => void;
  /** A step does not fail for lack of its reply. */
  readonly optional?: boolean;
}

/** One join of a topic. */
export interface Channel {
  readonly topic: string;
  /** Names it in an error, such as `the live view #main`. */
  readonly name: string;
  /** Gets what the server sends unasked. */
  readonly onMessage?: (event: string, payload: JsonObject) => void;
}
