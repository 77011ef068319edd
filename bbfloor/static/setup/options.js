// The line's own settings.

import { byId, html } from "../ui/dom.js";
import { usesBenches } from "./benches.js";
import { changed, choice, field, labelled, redraw } from "./fields.js";

export function drawOptions(line) {
  const text = (name, label, help, placeholder) =>
    field(line, name, `line.${name}`, label, { shown: true, help, placeholder });
  const set = (name, value) => {
    line[name] = value;
    changed();
  };
  const taps = [
    ["step", "After each step"],
    ["subassembly", "After each subassembly"],
  ];
  const handoffs = [
    ["meet", "The two workers meet"],
    ["leave", "The item is left ready for the next worker"],
  ];
  const tick = (name, label) => {
    const onchange = ({ target }) => set(name, target.checked);
    const box = html("input", { type: "checkbox", checked: line[name], onchange });
    return html("label", { class: "row" }, box, label);
  };
  redraw(
    byId("options"),
    text("name", "Name of the line"),
    labelled(
      "Workers tap Done",
      choice(taps, line.confirm, (value) => set("confirm", value)),
    ),
    tick("require_scan", "Workers must scan each part that they pick up"),
    text(
      "keep_spares",
      "Spares to keep in each buffer",
      "New items use up any beyond this number. Leave it blank to keep them all.",
      "All",
    ),
    text(
      "walk_speed",
      "Walking speed in metres a second",
      "About 1.2. Leave it blank, and predictions ignore walking.",
      "Ignore walking",
    ),
    text("handoff_seconds", "Time for a hand-off", "Used by predictions only.", "0 s"),
    html(
      "details",
      { open: usesBenches(line) },
      html("summary", {}, "Stations, whole steps and hand-offs"),
      html(
        "div",
        { class: "stack" },
        tick("stations", "Steps are stations, each with room for one item at a time"),
        tick("whole_steps", "Steps are whole: whoever begins one finishes it"),
        html("p", { class: "helptext" }, "Each step can say otherwise, and can ask for a skill."),
        labelled(
          "At a hand-off",
          choice(handoffs, line.handoff ?? "meet", (value) => set("handoff", value)),
        ),
      ),
    ),
  );
}
