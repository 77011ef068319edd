// Will the line make its number? The shift's count against its target, with the forecast.

import { drawChart } from "../ui/chart.js";
import { html } from "../ui/dom.js";
import { amount, counted, duration, percent, whole } from "../ui/figures.js";
import { pill } from "./pieces.js";
import { clockTime } from "./words.js";

const STANDINGS = {
  no_target: () => pill("No target"),
  met: () => pill("✓ Target met", "good"),
  on_course: () => pill("✓ On course", "good"),
  at_risk: () => pill("! At risk", "warn"),
  short: () => pill("✕ Falling short", "bad"),
  on_pace: () => pill("✓ On pace", "good"),
  behind: ({ made, due }) => pill(`! ${whole(due - made)} behind`, "warn"),
};

/** `calendar` is the address at which shifts and targets are set. */
export function count(line, now, calendar) {
  const time = (seconds) => clockTime(seconds, line.zone, now);
  const link = (text) =>
    calendar && !line.past ? [" ", html("a", { href: calendar }, text)] : null;
  const { shift, expected } = line.details;
  const age =
    expected?.stale && (shift || tells(line.details, now)) && duration(now - expected.made_at);
  return [
    shift ? inShift(line, time, link) : outsideShifts(line, time, link, now),
    age &&
      html(
        "p",
        { class: "notice warn" },
        html("strong", {}, `This forecast is out of date: it is ${age} old.`),
        " Do not rely on it.",
      ),
  ]
    .flat()
    .filter(Boolean);
}

function total(made, of, badge) {
  const figure = html("span", { class: "figure", id: "completed" }, String(made));
  return html(
    "p",
    { class: "total row spread" },
    html("span", {}, figure, html("span", { class: "of" }, ` ${of}`)),
    badge,
  );
}

function inShift(line, time, link) {
  const {
    name,
    start,
    end,
    made,
    target,
    due,
    standing,
    needed_per_hour: needed,
    break_until: rest,
  } = line.details.shift;
  const along = (count) => `${Math.min((100 * count) / target, 100)}%`;
  return [
    html(
      "h2",
      {},
      `${name}, ${time(start)} to ${time(end)}${rest ? ` · no work until ${time(rest)}` : ""}`,
    ),
    total(
      made,
      target == null
        ? `${made === 1 ? "item" : "items"} finished`
        : `of ${counted(target, "item")}`,
      STANDINGS[standing](line.details.shift),
    ),
    target > 0 &&
      html(
        "div",
        { class: "meter", "aria-hidden": "true" },
        html("i", { class: "made", style: `width: ${along(made)}` }),
        html("i", { class: "due", style: `left: ${along(due)}` }),
      ),
    html("p", { id: "forecast" }, forecast(line, time)),
    html(
      "p",
      { class: "caption" },
      target == null
        ? ["This shift has no target.", link("Set one")]
        : `${whole(due)} should be finished by now.`,
      needed && ` Need ${amount(needed)} an hour to reach target.`,
    ),
  ];
}

/** Between two shifts, a forecast would be for the one that is over, or for hours that are closed. */
const tells = ({ expected, next_shift: next }, now) => !next && !(expected?.until <= now);

function outsideShifts(line, time, link, now) {
  const { state, details, past } = line;
  const next = details.next_shift;
  const made = state.completed - (details.before_today ?? 0);
  const why = next
    ? `No shift now. The next is ${next.name}, ${time(next.start)}.`
    : ["No shifts are planned, so there is no target to count against.", link("Plan shifts")];
  return [
    html("h2", {}, past ? "Finished since the line began" : "Finished today"),
    total(made, made === 1 ? "item" : "items"),
    !past && tells(details, now) && html("p", { id: "forecast" }, forecast(line, time)),
    html("p", { class: "caption", id: "no-shift" }, past ? "No shift was under way." : why),
  ];
}

// Some hundreds of runs cannot tell one chance in a thousand from none.
const odds = (chance) =>
  chance < 0.01 ? "under 1%" : chance > 0.99 ? "over 99%" : percent(chance);

function forecast({ state, details, past }, time) {
  const { shift } = details;
  const expected = shift?.expected ?? details.expected;
  if (!expected)
    return past
      ? "No forecast was kept by then."
      : state.workers.length
        ? "There is no forecast yet."
        : "With no crew there is no forecast.";
  const { p10, p50, p90, since, until, target, chance, made_at: madeAt } = expected;
  const range = p10 === p90 ? "" : `, probably ${whole(p10)} to ${whole(p90)}`;
  if (past) return [html("strong", {}, `${whole(p50)} expected`), ` at ${time(madeAt)}${range}.`];
  const counts = shift?.expected ? "" : `, counted from ${since < madeAt ? time(since) : "now"}`;
  return [
    html("strong", {}, `${whole(p50)} expected by ${time(until)}`),
    `${counts}${range}.`,
    chance != null &&
      shift?.standing !== "met" &&
      ` The chance of ${counted(target, "item")} is ${odds(chance)}.`,
    !state.running && " That is if the line starts now.",
    state.running &&
      expected.idle &&
      " That is if work starts now: nobody has tapped for a long time.",
  ];
}

export function drawShiftChart(
  container,
  { made, target, curves: { times, finished, due, fan } },
  zone,
) {
  drawChart(container, {
    label: `Items over the shift: ${made} so far${target == null ? "" : `, of a target of ${target}`}`,
    height: 180,
    x: { values: times, time: true, zone },
    y: { range: [0, null], whole: true },
    series: [
      fan && { label: "Likely range", kind: "band", low: fan[0], high: fan[2], colour: 0 },
      due && { label: "Target", values: due, dashed: true, colour: 1 },
      fan && { label: "Forecast", values: fan[1], dashed: true, colour: 0 },
      { label: "Finished", values: finished, colour: 0 },
    ].filter(Boolean),
  });
}
