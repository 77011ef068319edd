// The three conditions of balance, in plain words.

import { html } from "../ui/dom.js";
import { counted, percent } from "../ui/figures.js";
import { pill } from "./pieces.js";
import { subassemblyName } from "./words.js";

const MET = ["good", "✓ Met"];
const NOT_MET = ["warn", "! Not met"];
const NOT_YET = ["", "Not measured yet"];

function repetition({ finding, share }) {
  const same = `${percent(share)} of the work is done by the same worker as on the item before.`;
  return {
    unknown: [
      NOT_YET,
      "Does everyone do the same steps on each item? Shown once two items have passed through all hands.",
    ],
    met: [MET, same],
    cycles: [
      ["good", "✓ Healthy"],
      `${same} With equal speeds the portions take turns, at no cost.`,
    ],
    blocking: [NOT_MET, `${same} In this order the crew never settles.`],
    moving: [["", "Still moving"], `${same} The hand-offs have not settled.`],
  }[finding];
}

function efficiency({ finding, share, excess }) {
  const used = `${percent(share)} of the crew's capacity becomes output.`;
  return {
    unknown: [
      NOT_YET,
      "Is everyone busy, with no work piling up? Shown once there is a prediction and two items are finished.",
    ],
    met: [MET, `${used} No items pile up.`],
    excess: [
      NOT_MET,
      `${used} There ${excess === 1 ? "is" : "are"} ${counted(excess, "more item")} on the line than workers.`,
    ],
    slow: [
      NOT_MET,
      `${used} That is less than predicted: look for stoppages, scrap or a wrong step time.`,
    ],
    blocking: [NOT_MET, `${used} Faster workers are held up behind slower ones.`],
    benches: [["", "As predicted"], `${used} The Advice page says where the rest goes.`],
    walking: [["", "As predicted"], `${used} Walking and handing over take most of the rest.`],
  }[finding];
}

function synchronization({ finding, most, least }, outline) {
  if (finding === "single")
    return [MET, "The line is a single subassembly, so nothing can run ahead."];
  if (finding === "unknown")
    return [NOT_YET, "Are all subassemblies built at one rate? Shown once two items are finished."];
  if (finding === "met") {
    const made = most.count === least.count ? most.count : `${least.count} to ${most.count}`;
    return [MET, `All subassemblies keep one pace: each has lately made ${made}.`];
  }
  const name = ({ subassembly }) => subassemblyName(outline, subassembly);
  return [
    NOT_MET,
    `${name(most)} has lately made ${most.count}, but ${name(least)} only ${least.count}. Scrap or spares make the difference.`,
  ];
}

function condition(title, finding) {
  const [[tone, verdict], text] = finding;
  return html(
    "div",
    { "data-key": title },
    html("div", { class: "row" }, html("h3", {}, title), pill(verdict, tone)),
    html("p", { class: "caption" }, text),
  );
}

export const conditions = (outline, found) => [
  condition("Same work each time", repetition(found.repetition)),
  condition("Everyone is busy", efficiency(found.efficiency)),
  condition("Subassemblies keep pace", synchronization(found.synchronization, outline)),
];
