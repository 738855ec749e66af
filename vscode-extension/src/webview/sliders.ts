import type { Slider } from "../protocol";
import { element, typeset } from "./dom";

const REACH = 5;

/** What the user has set: the same in both plots, and kept while the equation is edited. */
const chosen = new Map<string, number>();
const all: Sliders[] = [];

/** A slider for each name, and beside it a field that takes any number. */
export class Sliders {
  readonly node = element("div", "sliders");
  onChange: (() => void) | undefined;
  private sliders: Slider[] = [];
  private readonly setters = new Map<string, (value: number) => void>();

  constructor() {
    all.push(this);
  }

  get numbers(): [string, number][] {
    return this.sliders.map(({ name, value }) => [name, chosen.get(name) ?? value]);
  }

  show(sliders: Slider[]): void {
    // Rebuilding would take a slider from under the pointer.
    if (JSON.stringify(sliders) === JSON.stringify(this.sliders)) return;
    this.sliders = sliders;
    this.setters.clear();
    this.node.replaceChildren(...sliders.flatMap((slider) => this.row(slider)));
  }

  private row({ name, latex, value }: Slider): HTMLElement[] {
    const [range, field] = [element("input", ""), element("input", "")];
    Object.assign(range, { type: "range", step: "0.05", ariaLabel: name });
    Object.assign(field, { type: "number", step: "any", ariaLabel: `Value of ${name}` });
    const set = (number: number) => {
      const reach = Math.max(REACH, Number(range.max), Math.ceil(Math.abs(number)));
      Object.assign(range, { min: -reach, max: reach, value: number });
      if (field.valueAsNumber !== number) field.valueAsNumber = number;
    };
    set(chosen.get(name) ?? value);
    this.setters.set(name, set);
    for (const input of [range, field]) {
      input.addEventListener("input", () => {
        const number = input.valueAsNumber;
        if (!Number.isFinite(number)) return;
        chosen.set(name, number);
        for (const group of all.filter(({ setters }) => setters.has(name))) {
          group.setters.get(name)?.(number);
          group.onChange?.();
        }
      });
    }
    return [typeset(latex), range, field];
  }
}
