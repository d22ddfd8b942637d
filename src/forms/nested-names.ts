import { isPlainObject } from "../support/objects.ts";

/**
 * Spells nested values as field names: `{ user: { name } }` is `user[name]`, and an array of objects
 * is numbered from 0. Other arrays stay whole, as does the value of a name that `isField` knows.
 */
export function flattenNames(
  values: object,
  isField: (name: string) => boolean = () => false,
  prefix?: string,
): [name: string, value: unknown][] {
  return Object.entries(values).flatMap(([key, value]): [string, unknown][] => {
    const name = prefix === undefined ? key : `${prefix}[${key}]`;
    const nests = isPlainObject(value) || (Array.isArray(value) && value.some(isPlainObject));
    return nests && !isField(name) ? flattenNames(value, isField, name) : [[name, value]];
  });
}
