import type { Element } from "domhandler";
import { declaredDisplay } from "../../../dom/display.ts";
import { tokens } from "../../../dom/nodes.ts";
import { stylesOf } from "../../../dom/styles.ts";
import { isVisible } from "../../../dom/visibility.ts";
import { closest } from "../../../dom/walk.ts";
import { asArray, asString, asStrings, type JsonObject } from "../json.ts";
import { memoryOf } from "../patch/memory.ts";
import { hasClass, setStickyAttribute, setStickyClasses, setStickyDisplay } from "../patch/sticky.ts";

// The JS commands that change how an element looks, with their transitions already over.

/** Runs a command on one element. What it returns is done at the next frame, after the other commands have looked. */
export type AppearanceCommand = (element: Element, args: JsonObject) => (() => void) | undefined;

const RESPONSIVE_DISPLAY = /:(block|contents|flex|grid|inline|table)/;
const DEFAULT_DISPLAYS = new Map([
  ["tr", "table-row"],
  ["td", "table-cell"],
]);

/** Phoenix's generators hide modals and menus with this class, and the commands must know that they start hidden. */
function isHiddenByClass(element: Element): boolean {
  const classes = tokens(element, "class");
  return (
    !stylesOf(element) &&
    classes.includes("hidden") &&
    !classes.some((name) => RESPONSIVE_DISPLAY.test(name)) &&
    !declaredDisplay(element)
  );
}

/** Whether the official client would find that `element` takes up room. */
export const isShown = (element: Element): boolean => isVisible(element) && !closest(element, isHiddenByClass);

/** A transition's running, starting and ending classes. Without running ones it does nothing. */
function classesOf(transition: unknown): string[][] {
  const groups = transition ? asArray("a transition", transition).map((group) => asStrings("a transition", group)) : [];
  return groups[0]?.length ? groups : [];
}

function toggle(element: Element, show: boolean, display: unknown, transitions: unknown[]): () => void {
  const shown = typeof display === "string" ? display : (DEFAULT_DISPLAYS.get(element.name) ?? "block");
  return () => {
    setStickyClasses(element, transitions.flatMap(classesOf).flat(), false);
    setStickyDisplay(element, show ? shown : "none");
  };
}

function changeClasses(element: Element, adds: string[], removes: string[], transition: unknown): void {
  const [running = [], starting = [], ending = []] = classesOf(transition);
  setStickyClasses(element, [...removes, ...running, ...starting], false);
  setStickyClasses(element, [...adds, ...ending], true);
}

const namesOf = ({ names }: JsonObject): string[] => asStrings("a command's classes", names);

function attributeOf({ attr }: JsonObject): [name: string, ...values: string[]] {
  const [name, ...values] = asArray("a command's attribute", attr);
  return [asString("an attribute's name", name), ...values.map(String)];
}

const atOnce =
  (act: (element: Element, args: JsonObject) => void): AppearanceCommand =>
  (element, args) =>
    void act(element, args);

export const APPEARANCE_COMMANDS: ReadonlyMap<string, AppearanceCommand> = new Map<string, AppearanceCommand>([
  [
    "show",
    (element, { display, transition }) => (isShown(element) ? undefined : toggle(element, true, display, [transition])),
  ],
  [
    "hide",
    (element, { transition }) => (isShown(element) ? toggle(element, false, undefined, [transition]) : undefined),
  ],
  ["toggle", (element, { display, ins, outs }) => toggle(element, !isShown(element), display, [ins, outs])],
  ["add_class", (element, args) => () => changeClasses(element, namesOf(args), [], args.transition)],
  ["remove_class", (element, args) => () => changeClasses(element, [], namesOf(args), args.transition)],
  ["transition", (element, args) => () => changeClasses(element, [], [], args.transition)],
  [
    "toggle_class",
    (element, args) => () => {
      const present = namesOf(args).filter((name) => hasClass(element, name));
      changeClasses(
        element,
        namesOf(args).filter((name) => !present.includes(name)),
        present,
        args.transition,
      );
    },
  ],
  [
    "set_attr",
    atOnce((element, args) => {
      const [name, value = ""] = attributeOf(args);
      setStickyAttribute(element, name, value);
    }),
  ],
  [
    "remove_attr",
    atOnce((element, { attr }) => setStickyAttribute(element, asString("an attribute's name", attr), undefined)),
  ],
  [
    "toggle_attr",
    atOnce((element, args) => {
      const [name, first = "", second] = attributeOf(args);
      const current = element.attribs[name];
      setStickyAttribute(
        element,
        name,
        current === undefined || (second !== undefined && current !== first) ? first : second,
      );
    }),
  ],
  [
    "ignore_attrs",
    atOnce((element, { attrs }) => {
      memoryOf(element).ignored = asStrings("the attributes to ignore", attrs);
    }),
  ],
]);
