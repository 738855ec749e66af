/** Building the page. Strings become text nodes, so nothing from the user's file is ever markup. */

import katex from "katex";

/** KaTeX takes seconds on longer input, and nobody reads it typeset. */
export const LONGEST_TYPESET = 12_000;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

export function shape(
  tag: string,
  attributes: Record<string, string | number>,
  text = "",
): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  return node;
}

export function button(text: string, title: string, action: () => void): HTMLButtonElement {
  const node = element("button", "", text);
  node.title = node.ariaLabel = title;
  node.addEventListener("click", action);
  return node;
}

/** Inline mode, in which KaTeX breaks a long formula at its operators. */
export function typeset(latex: string): HTMLElement {
  const node = element("span", "math");
  katex.render(latex, node, { throwOnError: false, trust: false, strict: false });
  return node;
}
