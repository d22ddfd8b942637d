// How scripts read a response.

import { NestingError } from "../../dom/depth.ts";
import { requestFailure } from "../../net/client/http-client.ts";
import { utf8Text } from "../../net/content/content.ts";
import type { PageResponse } from "../../net/messages.ts";
import { withoutCredentials } from "../../net/urls.ts";

/** A script reads a response as UTF-8, whatever it declares. */
export const textOfResponse = ({ body }: PageResponse): string => utf8Text(body);

/** A request as a message names it. */
export const requestLine = ({ request: { method, url } }: Pick<PageResponse, "request">): string =>
  `${method} ${withoutCredentials(url).href}`;

/** Runs `use` on a response. Markup that is too deep is the same error as it is for a navigation. */
export function reading(response: PageResponse, use: () => void): void {
  try {
    use();
  } catch (error) {
    throw error instanceof NestingError ? requestFailure(response.request, error) : error;
  }
}
