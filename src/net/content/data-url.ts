import { NavigationError } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { lazyRequire } from "../../support/lazy.ts";
import type { PageRequest, PageResponse } from "../messages.ts";

const undici = lazyRequire<typeof import("undici")>("undici");

/** The response that a `data:` URL holds. Nothing is sent. */
export async function dataResponse(request: PageRequest): Promise<PageResponse> {
  try {
    const response = await undici().fetch(request.url);
    const headers = { "content-type": response.headers.get("content-type") ?? undefined };
    return { status: 200, statusText: "OK", headers, body: Buffer.from(await response.arrayBuffer()), request };
  } catch (cause) {
    throw new NavigationError(`${quote(request.url.href)} is not a valid data: URL.`, { cause });
  }
}
