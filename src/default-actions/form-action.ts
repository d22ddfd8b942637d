import { ElementError } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import type { Navigation } from "../net/client/navigation.ts";
import { directivesOf, type Sources, sandboxDenies, violated } from "../tab/content-policy.ts";
import type { Page } from "../tab/page.ts";

const blame = (sources: Sources): string =>
  `the page's Content-Security-Policy has ${quote(["form-action", ...sources].join(" "))}`;

const withoutQuery = (url: URL): string => (url.host ? url.origin : url.protocol) + url.pathname;

// Apart from its caller, so that the history, which keeps the request, does not keep the page.
function redirectCheck(directives: readonly Sources[], self: URL): Navigation["objectionToRedirect"] {
  return (url) => {
    const sources = violated(directives, url, self, true);
    return sources && `a browser would not follow its redirect to ${withoutQuery(url)}, because ${blame(sources)}`;
  };
}

/** Throws if the page's policy forbids a submission to `url`. Otherwise gives the check for its redirects. */
export function enforceFormAction(page: Page, url: URL): Navigation["objectionToRedirect"] {
  const refusal = (reason: string): Error =>
    new ElementError(`A browser would not submit the form to ${withoutQuery(url)}, because ${reason}.`);
  if (sandboxDenies(page.response, "allow-forms"))
    throw refusal('the page\'s Content-Security-Policy has "sandbox" without "allow-forms"');
  const directives = directivesOf(page, "form-action");
  const sources = violated(directives, url, page.url);
  if (sources) throw refusal(blame(sources));
  return directives.length > 0 ? redirectCheck(directives, page.url) : undefined;
}
