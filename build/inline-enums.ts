const COMPILED_ENUM = /^var ([\w$]+);\n\(function\(([\w$]+)\) \{\n((?:\t\2\[\2\["\w+"\] = -?\d+\] = "\w+";\n)+)\}\)/gm;

/**
 * Writes the members of numeric enums as their numbers, as TypeScript does for a `const enum`. V8 then turns
 * a `switch` over one into a jump, where it would test each case in turn; parsers are made of such switches.
 * The bundler does this for TypeScript sources only. inline-enums.test.ts fails if the patterns stop fitting its output.
 */
export function inlineEnums(code: string): string {
  let inlined = code;
  for (const [, name = "", , body = ""] of code.matchAll(COMPILED_ENUM)) {
    const values = new Map([...body.matchAll(/"(\w+)"\] = (-?\d+)/g)].map(([, member, value]) => [member, value]));
    const member = new RegExp(`(?<![\\w$.])${name.replaceAll("$", "\\$")}\\.(\\w+)`, "g");
    inlined = inlined.replace(member, (whole, key) => (values.has(key) ? `(${values.get(key)})` : whole));
  }
  return inlined;
}
