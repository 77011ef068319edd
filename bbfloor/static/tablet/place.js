// The route as a strip of steps, with everyone who holds an item, and where this worker is bound.
import { html } from "../ui/dom.js";
import { floor } from "./floor.js";
import { icon } from "./icons.js";
import { avatar } from "./pieces.js";
import { personOf, step } from "./route.js";
import { _ } from "./words.js";

export function placeStrip(told) {
  const { work, subassemblies, steps } = floor.work.outline;
  const percent = (seconds) => `${(100 * seconds) / work}%`;
  const span = (from, to) => `left:${percent(from)};width:${percent(to - from)}`;
  const end = (index) => step(index).position + step(index).seconds;

  const mark = (index, kind, child) =>
    html("span", { class: `mark ${kind}`, style: `--at:${percent((step(index).position + end(index)) / 2)}` }, child);
  const holder = (item) => {
    if (item.holder === null) return mark(item.step, "parked");
    return mark(item.step, item.holder === floor.member.code ? "me" : "other", avatar(personOf(item.holder)));
  };
  const stretch = (each) => html("span", { class: "stretch", style: span(each.from_position, each.to_position) }, each.name);

  const placed = told.step !== null;
  const label = placed ? _("Step {number} of {count} on the route", { number: told.step + 1, count: steps.length }) : _("The route");
  return html(
    "div",
    { class: "route", role: "img", "aria-label": label },
    subassemblies.map(stretch),
    placed && html("span", { class: "here", style: span(step(told.step).position, end(told.until ?? told.step)) }),
    floor.state.items.map(holder),
    told.task === "start_item" && mark(0, "goal", icon("walk_back")),
  );
}
