// The live page of a line.

import { html } from "../ui/dom.js";
import { drawHandoffChart, drawHandoffStrip, drawOutputChart, predictionWords } from "./balance.js";
import { FloorDrawing } from "./floor.js";
import { byId, patch } from "./patch.js";
import { avatar, partChips } from "./pieces.js";
import { tiles } from "./tiles.js";
import { watchLine } from "./watch.js";
import { kindBadge, nameOf, subassemblyName, taskWords } from "./words.js";

let floor;
let charted;

watchLine(({ outline, state, details, now }) => {
  // A small or crowded tree has no room for labels, so the list under it comes into view.
  floor ??= new FloorDrawing(byId("tree"), now, (brief) => byId("stock").classList.toggle("visually-hidden", !brief));
  floor.show(outline, state);
  byId("no-crew").hidden = state.workers.length > 0;
  patch(byId("tiles"), tiles(outline, state, details));
  patch(byId("stock"), stock(outline, state));
  patch(byId("crew"), state.workers.map((worker) => member(worker, state, outline)));

  if (details === charted || details.version !== state.version) return;
  charted = details;
  const name = (code) => nameOf(state, code);
  patch(byId("prediction"), predictionWords(details, now()));
  drawHandoffStrip(byId("strip"), outline, details, name);
  drawHandoffChart(byId("handoff-chart"), details, name);
  drawOutputChart(byId("output-chart"), details);
});

function member(worker, state, outline) {
  const task = taskWords(worker.instruction, state, outline);
  return html(
    "li",
    { "data-key": worker.code },
    avatar(worker),
    html("div", { class: "who" }, html("strong", {}, worker.name), kindBadge(worker.instruction)),
    html("div", { class: "caption", title: task }, worker.leaving ? `Leaving. ${task}` : task),
  );
}

function stock(outline, { buffers }) {
  return Object.entries(buffers)
    .filter(([, parts]) => parts.length)
    .map(([code, parts]) => html("li", { class: "row", "data-key": code }, subassemblyName(outline, code), partChips(parts, 6)));
}
