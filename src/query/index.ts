export type { Text } from "../dom/text.ts";
export type { CompiledQuery, Query, QueryOptions } from "../locate/query.ts";
export {
  attribute,
  button,
  checkbox,
  css,
  data,
  fileField,
  link,
  option,
  radioButton,
  role,
  select,
  text,
  textField,
  textField as fillableField,
  value,
  xpath,
} from "./finders.ts";
export type { AttributeShorthand, Shorthand } from "./shorthand.ts";
