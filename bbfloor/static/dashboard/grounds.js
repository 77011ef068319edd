// What a FloorDrawing can stand on. Each draws an outline, and calls `overlay(layer, map)` after every fitting.

import { svg } from "../ui/dom.js";
import { FloorPlan } from "../ui/floorplan.js";
import { drawTree } from "../ui/tree.js";

export const onTree = (container, outline, overlay) => drawTree(container, outline, { overlay });

export function onPlan(container, outline, overlay) {
  container.replaceChildren();
  const onDraw = (plan) => {
    const layer = svg("g", { class: "drawing" });
    plan.overlay.replaceChildren(layer);
    overlay(layer, {
      width: plan.width,
      size: { buffer: 22 },
      at: (code, position) => point(plan.atPosition(position, code)),
      buffer: (code) => point(plan.atPosition(Infinity, code)),
    });
  };
  new FloorPlan(container, { maxHeight: 340, flags: true, onDraw }).draw(outline);
}

const point = ([x, y]) => ({ x, y });
