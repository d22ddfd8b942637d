import { clearTimeout, now, setTimeout } from "../../support/clock.ts";
import { callersContext } from "../async-context.ts";
import { type OutgoingRequest, timedOut } from "../connections/exchange.ts";
import { Stream } from "../connections/stream.ts";
import type { Transport } from "../connections/transport.ts";
import { bodyTooLarge, decompressing } from "../content/decompress.ts";
import type { BodyListener, HeadWaiter, OpenBody, RawResponse, ResponseHead } from "../messages.ts";
import { isEventStream } from "../messages.ts";
import type { NetworkSettings } from "../settings.ts";

class StreamBody implements OpenBody {
  readonly #stream: Stream;
  /** What came before anyone listened. */
  readonly #early: ((listener: BodyListener) => void)[] = [];
  #listener: BodyListener | undefined;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  listen(listener: BodyListener): void {
    this.#listener = listener;
    for (const tell of this.#early.splice(0)) if (this.#listener) tell(listener);
  }

  close(): void {
    this.#listener = undefined;
    this.#stream.close();
  }

  tell(what: (listener: BodyListener) => void): void {
    if (this.#listener) what(this.#listener);
    else this.#early.push(what);
  }
}

/** As `Transport.send`, but an event stream is answered as soon as it has begun, with its body `open`. */
export function sendForStream(
  transport: Transport,
  { limits, requestTimeout }: NetworkSettings,
  url: URL,
  request: OutgoingRequest,
  deadline: number,
  waiter: HeadWaiter | undefined,
): Promise<RawResponse & { open?: OpenBody }> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let head: ResponseHead | undefined;
    let onward: BodyListener | undefined;
    const onError = (error: Error): void => {
      clearTimeout(timer);
      stream.close();
      if (onward) onward.onEnd(error);
      else reject(error);
    };
    const timeOut = (milliseconds: number): NodeJS.Timeout =>
      setTimeout(() => onError(timedOut(head !== undefined, requestTimeout)), Math.max(1, milliseconds));
    let timer = timeOut(deadline - now());
    waiter?.signal.throwIfAborted();
    waiter?.signal.addEventListener("abort", () => onward || onError(new Error("it was cancelled")));
    const stream: Stream = new Stream(
      transport,
      url,
      request,
      { context: callersContext() },
      {
        onSent() {
          if (waiter) clearTimeout(timer);
          waiter?.onSent();
        },
        onHead(given) {
          head = given;
          if (waiter) timer = timeOut(requestTimeout);
          if (!isEventStream(given)) return;
          clearTimeout(timer);
          const open = new StreamBody(stream);
          onward = decompressing(given, {
            onData: (chunk) => open.tell((listener) => listener.onData(chunk)),
            onEnd: (error) => open.tell((listener) => listener.onEnd(error)),
          });
          resolve({ ...given, body: Buffer.alloc(0), open });
        },
        onData(chunk) {
          if (onward) onward.onData(chunk);
          else {
            chunks.push(chunk);
            size += chunk.length;
          }
          if (size > limits.bodyBytes) throw bodyTooLarge(limits.bodyBytes);
          return true;
        },
        onEnd() {
          clearTimeout(timer);
          stream.close();
          if (onward) onward.onEnd();
          else resolve({ ...(head as RawResponse), body: Buffer.concat(chunks) });
        },
        onError,
      },
    );
  });
}
