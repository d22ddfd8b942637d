import { STOPPED } from "../../default-actions/listener.ts";
import { planSubmission } from "../../default-actions/submit-form.ts";
import type { DriverFactory } from "../driver.ts";
import { dataMethodSubmission, questionOf } from "./data-method.ts";

/** The driver of every page. It does what phoenix_html.js and Rails UJS do, ahead of any other library. */
export const httpDriver: DriverFactory = ({ events, page }) => ({
  onClick(element) {
    const question = questionOf(element);
    if (question && !events.confirm(question)) return STOPPED;
    const submission = dataMethodSubmission(page, element);
    return submission && { ...STOPPED, noEffect: planSubmission(events, submission) };
  },
  onSubmit: ({ attribs: { "data-confirm": question } }) =>
    question && !events.confirm(question) ? STOPPED : undefined,
});
