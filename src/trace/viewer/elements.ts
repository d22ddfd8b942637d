type Content = Node | string | false | undefined;

export interface Elements {
  /** An element by its tag and classes, such as `"span.time"`. Texts are never read as markup. */
  make(selector: string, ...content: Content[]): HTMLElement;
  duration(milliseconds: number | undefined): string;
}

/** Runs in the viewer. */
export function createElements(): Elements {
  return {
    make(selector, ...content) {
      const [tag = "div", ...classes] = selector.split(".");
      const element = document.createElement(tag);
      element.classList.add(...classes);
      element.append(...content.filter((each) => each !== false && each !== undefined));
      return element;
    },
    duration(milliseconds) {
      if (milliseconds === undefined) return "";
      if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
      return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
    },
  };
}
