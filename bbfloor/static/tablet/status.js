// The lines under the headline word: who is coming, a call for help, and "Are you there?".
import { html } from "../ui/dom.js";
import { floor } from "./floor.js";
import { icon } from "./icons.js";
import { avatar, button } from "./pieces.js";
import { personOf } from "./route.js";
import { signal } from "./signals.js";
import { _ } from "./words.js";

const row = (kind, sign, text, control) =>
  html("div", { class: kind }, sign, html("span", {}, text), control);

export function offlineLine() {
  const saved = floor.seats.some((seat) => seat.pending);
  const text = saved ? _("Offline. Your tap is saved.") : _("Offline. Reconnecting…");
  return floor.offline && row("offline", icon("offline"), text);
}

const sounded = new WeakMap();

/** Each is sounded once, since the worker's eyes are on the work. */
function sound(seat, news) {
  const before = sounded.get(seat) ?? {};
  for (const name in news) if (news[name] && !before[name]) signal(name);
  sounded.set(seat, news);
}

/** Whoever has the skill must not be told that it is missing. */
export const lackedSkill = (skill) =>
  floor.state.wrong_order
    ? _("The crew stands in the wrong order")
    : _("Skill missing: {skill}", { skill });

export function statusLines(seat) {
  const { member, share, asked } = seat;
  const call = share?.call;
  const taker = member?.coming && !seat.rest && personOf(member.coming);
  const skill = member && member.instruction.task !== "no_skill" && floor.state.missing_skill;
  sound(seat, { asked, coming: taker });
  const act = (text, action, fields) =>
    button(null, text, () => seat.act(action, fields), { "data-call": fields?.call });
  const solved = call && act(_("Solved"), "resolve_call", { call: call.id });
  return [
    asked && row("asked", icon("help"), _("Are you there?"), act(_("I AM HERE"), "still_here")),
    taker && row("taker", avatar(taker), _("{name} is coming", taker)),
    skill && row("called", icon("starved"), lackedSkill(skill)),
    call &&
      (call.acknowledged
        ? row("coming", icon("done"), _("Help is coming"), solved)
        : row("called", icon("help"), _("Help called"), solved)),
    member?.leaving &&
      row("leaving", icon("break"), _("Break at next hand-off"), act(_("Stay"), "join")),
  ];
}
