import { accessibleName } from "../aria/accessible-name.ts";
import { canonicalRole, definitionOf, knownRoles, roleOf } from "../aria/roles.ts";
import { didYouMean, quote } from "../errors/wording.ts";
import type { Kind } from "../locate/kinds.ts";

/** The elements of an ARIA role, which go by their accessible names. An unknown role is a `TypeError`. */
export function roleKind(given: string): Kind {
  const role = canonicalRole(given);
  const definition = definitionOf(role);
  if (!definition) {
    const known = knownRoles();
    throw new TypeError(`${quote(given)} is no ARIA role that an element can have.${didYouMean(given, known)}`);
  }
  const isNamedByContent = definition.nameFrom?.includes("contents") === true || role === "term";
  return {
    noun: role,
    plural: `Elements with the role ${role}`,
    includes: (element) => roleOf(element) === role,
    isContextual: true,
    names: (element) => [accessibleName(element, isNamedByContent)],
  };
}
