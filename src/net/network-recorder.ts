import type { BodyListener, ResponseHead, SentRequest } from "./messages.ts";

/** Hears one response, still in its content coding. */
export interface ResponseRecorder extends BodyListener {
  onHead(head: ResponseHead): void;
}

/** Hears all that one session sends and receives, and changes none of it. */
export interface NetworkRecorder {
  request(url: URL, request: SentRequest): ResponseRecorder;
  /** A message on the WebSocket at `address`, which has no query. */
  message(address: string, isSent: boolean, data: unknown): void;
  /** One of those messages was an event: the visitor's, or a push that changes the page. No new connection brings it back. */
  carriedEvent?(address: string): void;
  /** Something that has gone wrong in a browser's page. */
  problem(summary: string, text?: string): void;
}
