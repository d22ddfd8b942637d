import type { Row, TracedStep, Traffic } from "../format.ts";
import type { Elements } from "./elements.ts";

/** Runs in the viewer. Gives what there is to say of a step beside its page. `origin` goes without saying. */
export function createStepDetails({ make, duration }: Elements): (step: TracedStep, origin: string) => HTMLElement[] {
  const MAX_OPEN = 6;

  const table = (rows: readonly Row[] = []): HTMLElement | false =>
    rows.length > 0 && make("table", ...rows.map(([name, value]) => make("tr", make("th", name), make("td", value))));

  const folded = (title: string, content: HTMLElement | false): HTMLElement | false =>
    content && make("details.more", make("summary", title), content);

  function entry(traffic: Traffic, origin: string, mayOpen: boolean): HTMLElement {
    const { kind, summary, outcome, isFailure, milliseconds, fields, answerFields, text } = traffic;
    const element = make(
      "details.traffic",
      make(
        "summary",
        make("span.kind", kind),
        make("span.what", summary.replace(` ${origin}/`, " /")),
        outcome !== undefined && make(isFailure ? "span.outcome.failed" : "span.outcome", outcome),
        make("span.time", duration(milliseconds)),
      ),
      table(fields),
      text !== undefined && make("pre", text),
      folded("Answer", table(answerFields)),
      folded("Request headers", table(traffic.requestHeaders)),
      folded("Response headers", table(traffic.responseHeaders)),
    );
    element.toggleAttribute("open", mayOpen && (fields.length > 0 || text !== undefined));
    return element;
  }

  function wire({ traffic, trafficLeftOut, download }: TracedStep, origin: string): HTMLElement {
    const isQuiet = ({ kind, isFailure }: Traffic): boolean => kind === "file" && !isFailure;
    const [files, others] = [traffic.filter(isQuiet), traffic.filter((each) => !isQuiet(each))];
    const filesList = files.length > 0 && make("div", ...files.map((each) => entry(each, origin, false)));
    return make(
      "section.wire",
      make("h2", "Over the wire"),
      trafficLeftOut > 0 && make("p.aside", `${trafficLeftOut} earlier requests and messages are left out.`),
      traffic.length === 0 && make("p.aside", "Nothing."),
      ...others.map((each) => entry(each, origin, others.length <= MAX_OPEN)),
      folded(`Sheets, scripts and images: ${files.length}`, filesList),
      download !== undefined && make("p", `Downloaded: ${download}`),
    );
  }

  return (step, origin) => [
    make(
      "section.about",
      make("h2", step.error === undefined ? "Step" : "Failure"),
      step.error === undefined ? make("pre", step.title) : make("pre.error", step.error),
      make(
        "p.aside",
        `Began at ${duration(step.start)}`,
        step.milliseconds !== undefined && `, took ${duration(step.milliseconds)}`,
      ),
      ...step.source.map(({ place, code }) => make("p.source", make("span.aside", place), make("code", code))),
    ),
    wire(step, origin),
  ];
}
