// Instructions and times, as a supervisor reads them.

import { html } from "../ui/dom.js";
import { listed } from "../ui/figures.js";

const KINDS = {
  go_forward: "→ Go forward",
  walk_back: "← Walk back",
  starved: "! Starved",
  wait: "‖ Wait",
};

const TASKS = {
  work: (told, { step }) => `Item ${told.item}: ${step}`,
  swap: (told, { step }) => `Park item ${told.park}, take parked item ${told.item} at ${step}`,
  blocked: (told, { other }) => `Item ${told.item}: waiting for ${other ?? "the item ahead"}`,
  await_step: (_, { other, step }) => `Wait for ${other} to finish ${step}`,
  unskilled: (told, { step }) => `Item ${told.item}: ${step} needs the skill “${told.skill}”`,
  full: () => "No new item: enough are waiting",
  no_skill: (told) => `Nobody is in place for the skill “${told.skill}”`,
  take_parked: (told, { step }) => `Take parked item ${told.item} at ${step}`,
  start_item: () => "Start a new item",
  take_over: (told, { other }) => `Take item ${told.item} from ${other}`,
  follow: (_, { other }) => `Follow ${other}`,
  no_more: () => "No more items to start",
  paused: (told, { step }) =>
    told.item == null ? "Paused" : `Paused with item ${told.item} at ${step}`,
};

/** On the plant's clock, with the day if it is not that of `now`. */
export function clockTime(seconds, timeZone, now) {
  const [day, today] = [seconds, now].map((each) =>
    new Date(each * 1000).toLocaleDateString("en-GB", { timeZone }),
  );
  /** @type {Intl.DateTimeFormatOptions} */
  const date =
    day === today
      ? {}
      : Math.abs(seconds - now) < 6 * 86400
        ? { weekday: "short" }
        : { day: "numeric", month: "short" };
  return new Date(seconds * 1000).toLocaleString("en-GB", {
    timeZone,
    ...date,
    hour: "2-digit",
    minute: "2-digit",
  });
}

export const kindBadge = ({ kind }) => html("span", { class: `kind ${kind}` }, KINDS[kind]);

export const nameOf = (state, code) =>
  state.workers.find((each) => each.code === code)?.name ?? code;

export const subassemblyName = (outline, code) =>
  outline.subassemblies.find((each) => each.code === code)?.name ?? code;

export function taskWords(told, state, outline) {
  const whole = told.until > told.step;
  const step = whole ? subassemblyName(outline, told.subassembly) : told.step_name;
  const task = TASKS[told.task](told, { step, other: nameOf(state, told.other) });
  if (told.kind !== "starved") return task;
  const missing = told.starvation.missing.map((code) => subassemblyName(outline, code));
  return `No part in ${listed(missing)} for item ${told.starvation.item}. ${task}`;
}

export function partWords({ pick_up: parts, leave, kind, starvation }) {
  return [
    parts.length && `Pick up ${listed(parts.map((part) => part.label))}.`,
    leave && `Leave it in buffer ${leave.buffer} as ${leave.label}.`,
    kind === "starved" &&
      starvation.leave_in &&
      `Leave the work in buffer ${starvation.leave_in} as a spare.`,
  ]
    .filter(Boolean)
    .join(" ");
}
