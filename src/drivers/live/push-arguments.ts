import { aString, aValue, checked, checkedOptions } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";

type PushTarget = string | number | undefined;

/** The arguments of the escape hatch's `pushEvent`. */
export const checkedPush = (name: unknown, options: unknown): { event: string; target?: PushTarget } => ({
  event: checked<string>("The event", name, aString),
  ...checkedOptions<{ target?: PushTarget }>("pushEvent()", options, { target: aValue }),
});

export function unpushable(event: string, target: PushTarget): Error {
  const lacking =
    target === undefined ? "the page has no joined view" : `nothing matches the target ${quote(String(target))}`;
  return new ElementError(`The event ${quote(event)} cannot be pushed: ${lacking}.`);
}
