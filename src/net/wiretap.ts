import type { BodyListener, ResponseHead, SentRequest } from "./messages.ts";

/** Hears one response, still in its content coding. */
export interface ResponseTap extends BodyListener {
  onHead(head: ResponseHead): void;
}

/** Hears all that one session sends and receives, and changes none of it. */
export interface Wiretap {
  request(url: URL, request: SentRequest): ResponseTap;
  /** A message on the WebSocket at `address`, which has no query. */
  message(address: string, isSent: boolean, data: unknown): void;
  /** One of those messages was an event: the visitor's, or a push that changes the page. No new connection brings it back. */
  carriedEvent?(address: string): void;
  /** Something that has gone wrong in a browser's page. */
  complaint(summary: string, text?: string): void;
}
