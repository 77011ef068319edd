// Steps: how each is done, which are done already, and saying that the work is further on.
import { html } from "../ui/dom.js";
import { floor } from "./floor.js";
import { icon } from "./icons.js";
import { closeSheet, openSheet, untilChanged } from "./overlays.js";
import { scannedIds } from "./parts.js";
import { button, card } from "./pieces.js";
import { nameOf, stepsOf, subassembly } from "./route.js";
import { _, number } from "./words.js";

const NEAR = 3; // steps shown without opening the whole list

/** What answers the instruction as it is now, even if it has changed by then. */
export function answer(seat, step) {
  const { answer: action, ticket } = seat.instruction;
  const scanned = scannedIds(seat);
  return () => seat.act(action, { ticket, step, scanned });
}

function howTo({ name, text, picture, pieces, components }) {
  const component = (each) =>
    html(
      "li",
      {},
      html("b", {}, `${number(each.quantity)} ${each.unit || "×"}`),
      html("span", {}, each.name || each.code, each.name && html("small", {}, each.code)),
    );
  const enlarge = () =>
    openSheet(name, html("img", { class: "enlarged", src: picture, alt: name }));
  return [
    pieces !== 1 &&
      html("p", { class: "pieces" }, _("Pieces to make: {count}", { count: number(pieces) })),
    text && html("p", { class: "text" }, text),
    picture &&
      html(
        "button",
        { class: "picture", onclick: enlarge },
        html("img", { src: picture, alt: name }),
      ),
    components.length > 0 &&
      html("ul", { class: "components", "aria-label": _("Components") }, components.map(component)),
  ].filter(Boolean);
}

const doneRow = (step) =>
  html(
    "li",
    { class: "done" },
    icon("done"),
    html("span", {}, _("Done: {step}", { step: step.name })),
  );

function foldedRow(title, step, open) {
  const content = howTo(step);
  return content.length
    ? html("details", { open }, html("summary", {}, title), content)
    : html("p", { class: "plain" }, title);
}

/** The work that one `done` confirms, and a look at what follows. */
export function workInstructions({ instruction: told, pending }) {
  const steps = stepsOf(told.item);
  const now = steps.filter((step) => step.index >= told.step && step.index <= told.until);
  const next = steps.find((step) => step.index > told.until);
  let content = howTo(now[0]);
  if (floor.work.confirm === "subassembly") {
    const done = steps.filter(
      (step) => step.subassembly === told.subassembly && step.index < told.step,
    );
    const row = (step) => html("li", {}, html("div", {}, html("h4", {}, step.name), howTo(step)));
    content = [html("ol", { class: "steps" }, done.map(doneRow), now.map(row))];
  }
  // With a tap waiting for wifi, the worker is at the next step already.
  const movedOn = floor.offline && pending?.action === "done";
  const ahead = next
    ? foldedRow(_("Next: {step}", { step: next.name }), next, movedOn)
    : html("p", { class: "plain" }, _("This finishes the item."));
  // No tablet can hold them back meanwhile, so they have to look for themselves.
  const caution =
    movedOn &&
    (next?.skill
      ? _("This item still needs the skill “{skill}”.", next)
      : next?.station && _("Wait until the place is free"));
  return [
    content.length > 0 && card("how", null, content),
    caution && card("catch-up", caution),
    !told.then_put_down && card("next", null, ahead),
  ];
}

function choices(seat, steps, then = () => {}) {
  const told = seat.instruction;
  const choice = (step) => {
    const elsewhere =
      step.subassembly !== told.subassembly && html("small", {}, nameOf(step.subassembly));
    // The ticket is in the markup, so that a new one draws new buttons.
    const marks = { "data-step": step.index, "data-ticket": told.ticket };
    return button(null, [step.name, elsewhere], () => answer(seat, step.index)() && then(), marks);
  };
  return steps.map(choice);
}

const stepsFrom = (told, first) => stepsOf(told.item).filter((step) => step.index >= first);

export function chooseStep(seat) {
  const told = seat.instruction;
  const title =
    told.answer === "done"
      ? _("Tap the last step that you finished")
      : _("Tap the step in progress");
  openSheet(title, choices(seat, stepsFrom(told, told.step), closeSheet), untilChanged(seat));
}

function shortList(seat, steps, count) {
  const more = steps.length > count && button("steps", _("More steps"), () => chooseStep(seat));
  return html("div", { class: "step-choices" }, choices(seat, steps.slice(0, count)), more);
}

export function doneAlready(told) {
  const done = stepsOf(told.item).filter((step) => step.index < told.step);
  const names = done.slice(-NEAR).map((step) => step.name);
  if (done.length > NEAR) names.unshift("…");
  return (
    done.length > 0 && html("ul", { class: "steps so-far" }, doneRow({ name: names.join(", ") }))
  );
}

/** For someone about to take an item: one tap says that it is further on than recorded. */
export function furtherOn(seat) {
  const told = seat.instruction;
  const later = stepsFrom(told, told.step + 1);
  const unconfirmed =
    floor.work.confirm === "subassembly" ? subassembly(told.subassembly).last_step - told.step : 0;
  const list = shortList(seat, later, Math.max(unconfirmed, NEAR));
  return later.length > 0 && card("further", _("Is the item at a later step? Tap that step"), list);
}

export function catchUp(seat) {
  const told = seat.instruction;
  if (!seat.missedWork || floor.offline || seat.pending) return null;
  const hide = () => {
    seat.missedWork = false;
    floor.changed();
  };
  const list = shortList(seat, stepsFrom(told, told.step), NEAR + 1);
  list.append(button("close", _("None of these"), hide));
  return card("catch-up", _("Worked on while offline? Tap the last step that you finished"), list);
}
