import { resolve } from "node:path";
import { checkedOptions, type Rules, rule } from "../errors/arguments.ts";

/** When and where a session writes its trace. */
export interface TraceOptions {
  /** `"always"` also writes it while no step has failed. Default: `"failure"`, unless `PASSERBY_TRACE` is `always`. */
  when?: "failure" | "always";
  /** Default: the folder that `PASSERBY_TRACE` names, else `passerby-traces` in the working directory. */
  folder?: string;
}

export const aFolder = rule("the path of a folder", (value) => typeof value === "string" && value !== "");

const RULES: Rules<TraceOptions> = {
  when: rule('"failure" or "always"', (value) => value === "failure" || value === "always"),
  folder: aFolder,
};

function optionsInEnvironment(): TraceOptions | undefined {
  const given = process.env.PASSERBY_TRACE ?? "";
  if (/^(|0|false)$/.test(given)) return undefined;
  if (/^(1|true|failure)$/.test(given)) return {};
  return given === "always" ? { when: given } : { folder: given };
}

/** The trace that the option, or else the environment, asks for. */
export function traceSettings(option: boolean | string | TraceOptions | undefined): false | Required<TraceOptions> {
  const inEnvironment = option === false ? undefined : optionsInEnvironment();
  if (!option && !inEnvironment) return false;
  const given = typeof option === "string" ? { folder: option } : option === true ? undefined : option;
  const { when = "failure", folder = "passerby-traces" } = {
    ...inEnvironment,
    ...checkedOptions<TraceOptions>("trace", given, RULES),
  };
  return { when, folder: resolve(folder) };
}
