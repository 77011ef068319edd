// Hand-offs and output against the prediction. Each is a function of the figures that it is given.

import { drawChart } from "../ui/chart.js";
import { html, svg } from "../ui/dom.js";
import { seriesColour } from "../ui/drawing.js";
import { duration } from "../ui/figures.js";
import { marksOf, predictionNotice } from "../ui/prediction.js";
import { drawStrip } from "../ui/strip.js";

const DOTS = 6;
const NOT_ANSWERING =
  "The simulator is not answering; the line runs on without it. Ask an admin to check its Celery worker.";

export function predictionWords({ prediction, freshness }, now) {
  const notice = (tone, title, text) =>
    html("p", { class: `notice ${tone}` }, html("strong", {}, title), " ", text);
  if (freshness === "pending")
    return notice("", "Working out a prediction for this lineup.", "It takes a few seconds.");
  if (freshness === "missing")
    return notice("warn", "There is no prediction for this lineup.", NOT_ANSWERING);
  const age = duration(now - Date.parse(prediction.computed_at) / 1000);
  return [
    freshness === "stale" &&
      notice("warn", `This prediction is out of date: it is ${age} old.`, NOT_ANSWERING),
    predictionNotice(prediction),
  ];
}

export function drawHandoffStrip(container, outline, { handoffs, prediction, workers }, name) {
  drawStrip(container, outline, {
    ...marksOf(prediction),
    names: prediction ? workers.map(name) : [],
    below: 44,
    overlay(layer, { x, bottom }) {
      handoffs.boundaries.forEach(({ actual }, rank) => {
        const newestFirst = actual
          .filter((place) => place != null)
          .slice(-DOTS)
          .reverse();
        const dot = (place, age) =>
          svg("circle", {
            class: "handoff",
            cx: x((place / 100) * outline.work),
            cy: bottom + (age ? 15 + 5 * age : 9),
            r: age ? 3 : 7,
            fill: seriesColour(rank),
            opacity: 1 - age / (DOTS + 1),
          });
        layer.append(...newestFirst.map(dot));
      });
    },
  });
}

const empty = (container, text) => container.replaceChildren(html("p", { class: "empty" }, text));

export function drawHandoffChart(
  container,
  { work },
  { handoffs: { items, boundaries, tolerance }, prediction, bands = [] },
  name,
) {
  if (!items.length) return empty(container, "No hand-offs under this lineup yet.");
  // Room for items to come, so that the first few do not fill the width.
  const values = items.at(-1) - items[0] < 10 ? [...items, items[0] + 10] : items;
  const flat = (value) => values.map(() => value);
  const settles = prediction?.verdict === "settles";
  const expected = boundaries.filter(({ predicted }) => predicted != null);
  // The forecast's bands allow for the spread of step times. Without them, the tolerance has to do.
  const [within, ranges] = bands.some(Boolean)
    ? [
        "Likely range",
        bands.filter(Boolean).map(({ p10, p90 }) => [(100 * p10) / work, (100 * p90) / work]),
      ]
    : [
        `Within ${tolerance}%`,
        settles
          ? expected.map(({ predicted }) => [predicted - tolerance, predicted + tolerance])
          : [],
      ];
  drawChart(container, {
    label: "Where each item changed hands, against the prediction",
    x: { values, label: "Item", whole: true, format: String },
    y: {
      label: "Work done at the hand-off",
      range: [0, 100],
      format: (value) => `${+value.toFixed(1)}%`,
    },
    series: [
      ...ranges.map(([low, high], n) => ({
        kind: "band",
        label: n ? null : within,
        low: flat(low),
        high: flat(high),
        colour: "--muted",
      })),
      ...expected.map(({ predicted }, n) => ({
        label: n
          ? null
          : settles || prediction?.uneven_per_hour
            ? "Predicted place"
            : "Even shares",
        values: flat(predicted),
        dashed: true,
        colour: "--muted",
      })),
      ...boundaries.map(({ giver, taker, actual }, rank) => ({
        label: `${name(giver)} to ${name(taker)}`,
        values: values.map((_, n) => actual[n] ?? null),
        dots: true,
        colour: rank,
      })),
    ],
  });
}

export function drawOutputChart(
  container,
  { output: { seconds, finished, expected, items_per_hour: rate } },
) {
  if (rate == null)
    return empty(
      container,
      "A chart of the output appears once this lineup has finished two items.",
    );
  const span = seconds.at(-1);
  const [unit, size] =
    span > 3 * 3600 ? ["Hours", 3600] : span > 240 ? ["Minutes", 60] : ["Seconds", 1];
  drawChart(container, {
    label: "Items finished against the predicted rate",
    height: 180,
    x: { values: seconds.map((each) => each / size), label: `${unit} of running, up to now` },
    y: { label: "Items", range: [0, null], whole: true },
    series: [
      { label: "Finished", kind: "steps", values: finished, colour: 0 },
      expected && { label: "Predicted", values: expected, dashed: true, colour: "--muted" },
    ].filter(Boolean),
  });
}
