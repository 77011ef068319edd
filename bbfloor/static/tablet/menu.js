// The bar above the instruction, and all that is kept out of its way.
import { html } from "../ui/dom.js";
import { floor } from "./floor.js";
import { icon } from "./icons.js";
import { closeSheet, openSheet, untilChanged } from "./overlays.js";
import { avatar, button, card } from "./pieces.js";
import { askForHelp } from "./reasons.js";
import { step } from "./route.js";
import { askWhatToScrap } from "./scrap.js";
import { muted } from "./signals.js";
import { languageButtons, signOut } from "./signin.js";
import { chooseStep } from "./steps.js";
import { setup } from "./stored.js";
import { _ } from "./words.js";

function toggleSound() {
  muted.value = !muted.value;
  closeSheet();
}

/** The part to be made, and spares that get a new label. */
const toLabel = (told) =>
  [told.leave, ...told.pick_up.filter((part) => part.label !== part.id)].filter(Boolean);

function printLink({ label }) {
  const href = `${setup.label}?${new URLSearchParams({ part: label })}`;
  return html(
    "a",
    { href, target: "_blank", onclick: () => setTimeout(closeSheet) },
    icon("print"),
    html("span", {}, _("Print label"), html("small", {}, label)),
  );
}

function settings() {
  const guide = `${setup.guide}?language=${floor.profile.language}&tablet=${setup.tablet}`;
  return [
    button("language", _("Language"), () => openSheet(_("Language"), languageButtons())),
    button("sound", muted.value ? _("Turn sound on") : _("Turn sound off"), toggleSound),
    html("a", { href: guide }, icon("guide"), html("span", {}, _("Guide"))),
  ];
}

export const settingsButton = () =>
  button("language", _("Settings"), () =>
    openSheet(_("Settings"), html("div", { class: "tiles" }, settings())),
  );

function openMenu(seat) {
  const { member, instruction: told } = seat;
  const entry = (name, text, onclick) => button(name, text, onclick, { disabled: seat.busy });
  const rest = (fields) => () => seat.act("leave", { reason: "break", ...fields }) && closeSheet();
  const entries = [
    member && entry("scrap", _("Scrap"), () => askWhatToScrap(seat)),
    told?.task === "work" && entry("steps", _("I forgot to tap"), () => chooseStep(seat)),
    told?.answer === "take" &&
      told.item &&
      entry("steps", _("The item is at a later step"), () => chooseStep(seat)),
    told && toLabel(told).map(printLink),
    member && entry("break", _("Break now"), rest()),
    seat.held &&
      !member.leaving &&
      entry("break", _("Break at next hand-off"), rest({ at_handoff: true })),
    entry("leave", _("Sign out"), () => signOut(seat)),
    !setup.shared && settings(),
  ];
  const caution =
    told?.task === "work" &&
    step(told.step).whole &&
    card("catch-up", _("Finish this step before you leave, or it must be done again."));
  const tiles = html("div", { class: "tiles" }, entries);
  openSheet(seat.person.name, [caution, tiles], untilChanged(seat));
}

export function seatBar(seat) {
  const { person, share, member } = seat;
  const ready = share && !seat.busy;
  const undo = () => seat.act("undo", { ticket: seat.instruction.ticket });
  const marks = (name, disabled) => ({ [setup.shared ? "class" : "id"]: name, disabled });
  return [
    html(
      "span",
      { class: "me", "data-me": seat.code },
      avatar(person),
      html("span", { style: `--letters:${person.name.length}` }, person.name),
    ),
    button("undo", _("Undo"), undo, marks("undo", !ready || !member?.undo)),
    button("help", _("Help"), () => askForHelp(seat), marks("help", !ready || share.call !== null)),
    button("menu", _("Menu"), () => openMenu(seat), marks("menu", !share)),
  ];
}

export function topBar(seat) {
  if (!floor.profile) return null;
  return seat ? seatBar(seat) : html("div", { class: "languages" }, languageButtons());
}
