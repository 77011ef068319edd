// Stations, whole steps and skills. They keep out of the way until a line uses them.

import { byId, html } from "../ui/dom.js";
import { changed, choice, field, focusId, refresh } from "./fields.js";

export const BENCH_LABELS = { station: "Station", whole: "Whole step", skill: "Skill" };
const DEFAULTS = { station: "stations", whole: "whole_steps" };

const stepsOf = (line) => line.subassemblies.flatMap((each) => each.steps);

const declares = (step) => Object.keys(BENCH_LABELS).some((name) => step.extras?.[name] != null);

export const usesBenches = (line) =>
  line.stations || line.whole_steps || line.handoff === "leave" || stepsOf(line).some(declares);

/** Null and blank leave no key, as in the document that the server sent. */
export function setExtra(step, name, value) {
  step.extras ??= {};
  if (value == null || value === "") delete step.extras[name];
  else step.extras[name] = value;
}

/** What a step says of itself, in a few words. */
export const benchWords = ({ extras: { station, whole, skill } = Object() }) => [
  station != null && (station ? "Station" : "No station"),
  whole != null && (whole ? "Whole" : "Not whole"),
  skill && `Skill: ${skill}`,
];

export function flagChoice(line, step, name, attributes = {}) {
  const options = [
    ["", `Default (${line[DEFAULTS[name]] ? "yes" : "no"})`],
    ["true", "Yes"],
    ["false", "No"],
  ];
  const chosen = (value) => {
    setExtra(step, name, value ? value === "true" : null);
    changed();
  };
  return choice(options, String(step.extras?.[name] ?? ""), chosen, {
    "data-focus": focusId(step, name),
    ...attributes,
  });
}

export function skillField(step, place, label, options = {}) {
  const typed = { skill: step.extras?.skill ?? "" };
  return field(typed, "skill", `${place}.skill`, label, {
    list: "known-skills",
    "data-focus": focusId(step, "skill"),
    onEdit: () => setExtra(step, "skill", typed.skill),
    ...options,
  });
}

/** Those of the whole plant, and those of this draft but for the one that is being typed. */
export function suggestSkills(line, known) {
  const typing = document.activeElement?.getAttribute("data-focus");
  const own = stepsOf(line)
    .filter((step) => step.extras?.skill && focusId(step, "skill") !== typing)
    .map((step) => step.extras.skill);
  refresh(
    byId("known-skills"),
    [...new Set([...known, ...own])].sort().map((value) => html("option", { value })),
  );
}
