/** The written parts of the panel: sections of sentences and formulas. */

import type { Entry, Formula, Section } from "../protocol";
import { button, element, LONGEST_TYPESET, typeset } from "./dom";

export type Copy = (formula: Formula) => void;

export function formulaRow(formula: Formula, copy: Copy): HTMLElement {
  const shown =
    formula.latex.length > LONGEST_TYPESET
      ? element("pre", "math", formula.aode)
      : typeset(`\\displaystyle ${formula.latex}`);
  const copyButton = button("Copy", "Copy this formula", () => {
    copy(formula);
    copyButton.textContent = "Copied";
    setTimeout(() => (copyButton.textContent = "Copy"), 1200);
  });
  return element("div", "formula", shown, copyButton);
}

export function sectionBlock(section: Section, copy: Copy): HTMLElement {
  const entries = section.entries.map((entry) => entryBlock(entry, copy));
  return element("section", "", element("h3", "", section.title), ...entries);
}

function entryBlock({ text, formulas, note }: Entry, copy: Copy): HTMLElement {
  return element(
    "div",
    "entry",
    element("p", "", text),
    ...formulas.map((formula) => formulaRow(formula, copy)),
    element("p", "note", note),
  );
}
