// The three figures that say how a line is doing.

import { html } from "../ui/dom.js";
import { amount, counted, listed, percent } from "../ui/figures.js";
import { expectedRate } from "../ui/prediction.js";
import { pill } from "./pieces.js";
import { subassemblyName } from "./words.js";

const NONE = "–";
const USUAL_PACE = " The forecast is higher, because it expects the usual pace with no long stop.";

/** @param {{figure: string, note: string, marks: object, unit?: string, badge?: Element}} content */
function tile(title, content) {
  const { figure, unit, badge, note, marks } = content;
  return html(
    "section",
    { class: "card tile" },
    html("div", { class: "row spread" }, html("h2", {}, title), badge),
    html(
      "p",
      {},
      html("span", { class: "figure", ...marks }, figure),
      unit && html("span", { class: "caption" }, ` ${unit}`),
    ),
    html("p", { class: "caption" }, note),
  );
}

export const tiles = (outline, state, figures) => [
  tile("Output", rate(figures)),
  tile("Hand-offs", balance(state, figures)),
  tile("Subassemblies", parts(outline, state, figures.shift)),
];

function rate({ output, prediction, shift }) {
  const predicted = prediction?.verdict
    ? `${amount(expectedRate(prediction))} an hour predicted`
    : "No prediction";
  if (output.items_per_hour == null) {
    return {
      figure: NONE,
      marks: { id: "rate" },
      note: `${predicted}. Shown once this lineup has finished two items.`,
    };
  }
  // Keeping up with the prediction is no good news if the target needs more.
  const needed = shift?.needed_per_hour > output.items_per_hour && shift.needed_per_hour;
  const tone = output.behind ? "warn" : needed ? "" : "good";
  const why = shift?.standing === "on_course" ? USUAL_PACE : "";
  const target = needed ? ` The target needs ${amount(needed)} an hour.${why}` : "";
  return {
    figure: amount(output.items_per_hour),
    unit: "items an hour",
    marks: { id: "rate" },
    badge:
      output.of_predicted != null && pill(`${percent(output.of_predicted)} of predicted`, tone),
    note: `Over the last ${counted(output.finished.at(-1), "item")}, in working time. ${predicted}.${target}`,
  };
}

function balance(state, { handoffs: { deviation, close }, prediction }) {
  const say = (figure, tone, note) => ({
    figure,
    note,
    marks: {
      id: "deviation",
      class: `figure words ${tone}`,
      "data-percent": deviation?.toFixed(2),
    },
  });
  if (state.workers.length < 2) return say(NONE, "", "Hand-offs need two workers.");
  if (!prediction?.verdict) return say(NONE, "", "There is no prediction to compare with.");
  const { verdict, items_to_settle: left, limit_per_hour: limit } = prediction;
  if (verdict === "unskilled")
    return say("! Check the skills", "bad", "This lineup cannot finish an item.");
  if (prediction.uneven_per_hour) {
    const share = `${percent(prediction.uneven_per_hour / limit)} of the limit is predicted.`;
    return state.marks.length
      ? say("Items are left ready", "", share)
      : say("Workers meet to hand over", "", share);
  }
  const soon = left ? ` They should be steady in ${counted(left, "item")}.` : "";
  return {
    settles: close
      ? say("✓ Hand-offs are steady", "good", "They happen at the predicted places.")
      : say(
          "Hand-offs are not steady yet",
          "",
          `They do not happen at the predicted places yet.${soon}`,
        ),
    cycles: say("✓ Hand-offs are healthy", "good", "They keep moving, but no output is lost."),
    blocking: say(
      "! Workers wait for each other",
      "bad",
      "Put the slowest first, and the fastest last.",
    ),
    travel: say("Hand-offs keep moving", "", "The walking keeps them from becoming steady."),
  }[verdict];
}

function parts(outline, { provisioned, items, starvations: ever }, shift) {
  const marks = { id: "provisioning", class: `figure words ${provisioned ? "good" : "bad"}` };
  if (provisioned) {
    const starvations = shift ? shift.starvations : ever;
    const period = shift ? `(${shift.name}, so far)` : "since the line began";
    const past = starvations
      ? ` ${counted(starvations, "item")} given up for a missing part ${period}.`
      : "";
    return {
      figure: "✓ No subassembly missing",
      marks,
      note: `Each item on the line has the subassemblies that it needs.${past}`,
    };
  }
  const lacks = items
    .filter((item) => item.lacking.length)
    .map(
      ({ id, lacking }) =>
        `Item ${id} lacks ${listed(lacking.map((code) => subassemblyName(outline, code)))}.`,
    );
  return {
    figure: "! A subassembly is missing",
    marks,
    note: `${lacks.join(" ")} Without a spare, it has to be given up.`,
  };
}
