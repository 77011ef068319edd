// What the line would do with this lineup.

import { html } from "../ui/dom.js";
import { amount, duration } from "../ui/figures.js";
import { expectedRate, marksOf, predictionNotice } from "../ui/prediction.js";
import { drawStrip } from "../ui/strip.js";
import { notice, redraw } from "./fields.js";

const strip = html("div");

export function drawOutlook(container, verdict, workers) {
  const { outline, prediction, problems, crew_problems: [unskilled] = [] } = verdict;
  // The last figures stay, faded, so that the page does not jump about during typing.
  container.classList.toggle("outdated", problems.length > 0);
  if (problems.length) return;
  redraw(
    container,
    html(
      "div",
      { class: "figures" },
      figure(prediction ? amount(expectedRate(prediction)) : "–", "items an hour"),
      figure(duration(outline.work), "of work in each"),
    ),
    strip,
    unskilled
      ? notice("bad", unskilled)
      : prediction
        ? predictionNotice(prediction, outline.work)
        : html(
            "p",
            { class: "muted" },
            "Add workers to the lineup to see the rate and the balance point.",
          ),
  );
  drawStrip(strip, outline, {
    ...marksOf(prediction),
    names: workers.map((each) => each.name || each.code),
  });
}

const figure = (value, caption) =>
  html(
    "div",
    {},
    html("div", { class: "figure" }, value),
    html("div", { class: "caption" }, caption),
  );
