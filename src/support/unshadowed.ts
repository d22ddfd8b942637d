/**
 * A form or a document whose members no field or id of the same name hides, as `<input name="style">` does. Any other
 * node is given back. This is sent to pages as text, so it uses nothing from outside itself.
 */
export function unshadowed<Given extends object>(node: Given): Given {
  const kind = (node as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (kind !== "HTMLFormElement" && kind !== "HTMLDocument") return node;
  return new Proxy({} as Given, {
    get(_, name) {
      const member = Reflect.get(Object.getPrototypeOf(node), name, node);
      return typeof member === "function" ? member.bind(node) : member;
    },
  });
}

export type Unshadowed = typeof unshadowed;
