import type { PageRequest } from "../messages.ts";

/** A request, with what a link, form or redirect knows about how it came about. */
export interface Navigation extends PageRequest {
  /** A link's `download` attribute asked for it. */
  readonly isDownload?: boolean;
  /** Its answer goes to an `<iframe>`. */
  readonly isForFrame?: boolean;
  /** A POST was redirected to it. */
  readonly followsPost?: boolean;
  /** Says why the page whose form this is forbids a redirect to `url`, if it does. */
  readonly objectionToRedirect?: (url: URL) => string | undefined;
}

/** Whether it is made again from the history: by a reload, or by going back or forward. */
export const isRepeated = ({ reload }: PageRequest): boolean => reload !== undefined;
