// Figures fine enough to tell two plans apart.

import { html } from "../../ui/dom.js";

export const fixed = (value, digits) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const rateDigits = (value) => (value > 0 && value < 1 ? 3 : value < 100 ? 2 : 1);

export const rate = (value) => fixed(value, rateDigits(value));

export const metres = (value) => `${value.toLocaleString("en", { maximumFractionDigits: 1 })} m`;

/** A difference with its sign, or null if it rounds to nothing. `better` is the sign that is good. */
export function change(difference, digits, unit, better) {
  if (!Number(difference.toFixed(digits))) return null;
  const tone = !better ? "" : Math.sign(difference) === better ? "good" : "warn";
  return html(
    "span",
    { class: `pill ${tone}` },
    `${difference > 0 ? "+" : "−"}${fixed(Math.abs(difference), digits)}${unit}`,
  );
}

export const figure = (value, caption, difference) =>
  html(
    "div",
    {},
    html("div", { class: "row" }, html("span", { class: "figure" }, value), difference),
    html("div", { class: "caption" }, caption),
  );
