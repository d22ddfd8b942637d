import type { Realm, Refusal, Report } from "./protocol.ts";
import type { Reader } from "./reader.ts";

export interface Departures {
  /** An action begins. Without `validate`, its forms are submitted unchecked. */
  begin(validate: boolean): void;
  /** What has happened since the last call. */
  take(): Pick<Report, "asked" | "refusal">;
  /** Whether a form has been submitted, or a listener has taken over a key, since `begin`. */
  isHandled(): boolean;
  /** The action is over. */
  end(): void;
}

/** Runs in the page. Watches the ways in which an action leaves it, or is kept from doing so. */
export function createDepartures({ plain }: Realm, reader: Reader): Departures {
  const unchecked = new Set<HTMLFormElement>();
  const heard: Event[] = [];
  let asked: Report["asked"];
  let refusal: Refusal | undefined;
  let validates = true;
  let isScriptChecking = false;

  // The browser's own report of a navigation may come after the page seems to be at rest.
  addEventListener("beforeunload", () => {
    asked ??= "navigation";
  });
  const { navigation } = window as { navigation?: EventTarget };
  let navigating: (Event & { downloadRequest: string | null; destination: { sameDocument: boolean } }) | undefined;
  navigation?.addEventListener("navigate", (event) => {
    navigating = event as typeof navigating;
  });
  navigation?.addEventListener("currententrychange", () => {
    navigating = undefined;
  });
  const { open } = window;
  window.open = (...args) => {
    const opened = open.apply(window, args);
    if (opened !== window) asked = "window";
    return opened;
  };

  const namesWindow = (target: string): boolean =>
    target === "_blank" ||
    (!/^(_|$)/.test(target) && !plain(document).querySelector(`iframe[name="${CSS.escape(target)}"]`));

  /** As without a browser, what names another window opens in this one. Scripts see the target as it was written. */
  function keepInWindow(event: Event): void {
    const submitter = (event as SubmitEvent).submitter;
    const isOwn = submitter?.hasAttribute("formtarget");
    const name = isOwn ? "formtarget" : "target";
    const source = isOwn
      ? submitter
      : event
          .composedPath()
          .find((at) => at instanceof Element && plain(at).matches(event.type === "click" ? "a, area" : "form"));
    if (!(source instanceof Element) || window !== top) return;
    const written = plain(source).getAttribute(name);
    if (!namesWindow(written ?? plain(document).querySelector("base[target]")?.getAttribute("target") ?? "")) return;
    const retarget = (last: Event): void => {
      if (last !== event || event.defaultPrevented) return;
      plain(source).setAttribute(name, "_self");
      setTimeout(() =>
        written === null ? plain(source).removeAttribute(name) : plain(source).setAttribute(name, written),
      );
    };
    addEventListener(event.type, retarget, { once: true });
  }

  function skipValidation(form: HTMLFormElement): void {
    if (validates || plain(form).hasAttribute("novalidate")) return;
    plain(form).setAttribute("novalidate", "");
    unchecked.add(form);
  }

  function hear(event: Event): void {
    if (event.type === "submit" || event.type === "keydown") heard.push(event);
    if (event.type !== "keydown") keepInWindow(event);
    for (const at of event.composedPath())
      if (at instanceof Element && "form" in at && at.form instanceof HTMLFormElement) skipValidation(at.form);
  }
  for (const type of ["click", "keydown", "submit"]) addEventListener(type, hear, true);

  const { requestSubmit } = HTMLFormElement.prototype;
  HTMLFormElement.prototype.requestSubmit = function (...args) {
    skipValidation(this);
    requestSubmit.apply(this, args);
  };

  // A script that asks whether a field is valid raises the same event as a submission that is refused.
  for (const { prototype } of [HTMLFormElement, HTMLInputElement, HTMLSelectElement, HTMLTextAreaElement]) {
    for (const name of ["checkValidity", "reportValidity"] as const) {
      const check = prototype[name];
      prototype[name] = function (this: Element) {
        isScriptChecking = true;
        try {
          return check.call(this);
        } finally {
          isScriptChecking = false;
        }
      };
    }
  }
  function onInvalid({ target }: Event): void {
    const field = target as HTMLInputElement;
    if (!isScriptChecking) refusal ??= { field: reader.idOf(field), message: field.validationMessage };
  }
  addEventListener("invalid", onInvalid, true);

  return {
    begin(validate) {
      validates = validate;
      refusal = undefined;
      heard.length = 0;
      // The event does not leave its shadow tree.
      for (const root of reader.shadowRoots()) root.addEventListener("invalid", onInvalid, true);
    },
    take() {
      const download = navigating?.downloadRequest;
      if (navigating && !navigating.defaultPrevented && !navigating.destination.sameDocument)
        asked = typeof download === "string" ? { download } : "navigation";
      const taken = { asked, refusal };
      asked = refusal = navigating = undefined;
      return taken;
    },
    isHandled: () => heard.some((event) => event.type === "submit" || event.defaultPrevented),
    end() {
      validates = true;
      for (const form of unchecked) plain(form).removeAttribute("novalidate");
      unchecked.clear();
    },
  };
}
