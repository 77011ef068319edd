// Draws the answers on the what-if page.

import { html } from "../../ui/dom.js";
import { amount, counted, percent } from "../../ui/figures.js";
import { expectedRate, marksOf, predictionNotice } from "../../ui/prediction.js";
import { drawStrip } from "../../ui/strip.js";
import { change, figure, fixed, rate, rateDigits } from "./numbers.js";
import { sameOrder } from "./ordering.js";
import { notice, put } from "./today.js";

const share = (label, name, better) => ({
  label,
  of: (each) => each.effort && 100 * each.effort[name],
  digits: 1,
  unit: "%",
  gap: " pt",
  better,
});

const rows = (outcome, hours) =>
  [
    {
      label: "Items an hour",
      of: (each) => each.verdict && expectedRate(each),
      digits: rateDigits(outcome.items_per_hour),
      better: 1,
    },
    outcome.uneven_per_hour !== null && {
      label: "The limit",
      of: (each) => each.limit_per_hour,
      digits: rateDigits(outcome.items_per_hour),
      better: 1,
    },
    {
      label: `Items in ${counted(hours, "hour")}`,
      of: (each) => each.verdict && each.items_per_shift,
      digits: 1,
      better: 1,
    },
    share("Productive", "productive", 1),
    share("Walking", "walking", -1),
    outcome.effort?.handing_over > 0 && share("Handing over", "handing_over", -1),
    share("Blocked", "blocked", -1),
    { label: "Route", of: (each) => each.metres, digits: 1, unit: " m", better: -1 },
  ].filter(Boolean);

function row({ label, of, digits, unit = "", gap = unit, better }, outcomes) {
  const values = outcomes.map(of);
  const difference = !values.includes(null) && change(values[1] - values[0], digits, gap, better);
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, label),
    values.map((value) =>
      html("td", { class: "number" }, value === null ? "–" : fixed(value, digits) + unit),
    ),
    values.length > 1 && html("td", { class: "number" }, difference),
  );
}

/** Today alone, or today beside the plan if it is `edited`. */
export function drawComparison(element, { today, changed, gain }, { edited, hours, nameOf }) {
  const shown = edited ? { Today: today, "This plan": changed } : { Today: today };
  const outcomes = Object.values(shown);
  const strips = outcomes.map(() => html("div"));
  const heads = [...Object.keys(shown), ...(edited ? ["Change"] : [])];
  const headline =
    Math.abs(gain) < 0.0005
      ? "the same output as today"
      : `${percent(Math.abs(gain), 1)} ${gain > 0 ? "more" : "less"} output than today`;
  put(
    element,
    html(
      "p",
      { class: edited ? "headline" : "muted" },
      edited
        ? gain !== null && `This plan gives ${headline}.`
        : "Change the plan to see it beside today.",
    ),
    html(
      "div",
      { class: "scroll" },
      html(
        "table",
        {},
        html(
          "thead",
          {},
          html(
            "tr",
            {},
            html("td"),
            heads.map((head) => html("th", { class: "number", scope: "col" }, head)),
          ),
        ),
        html(
          "tbody",
          {},
          rows(changed, hours).map((each) => row(each, outcomes)),
        ),
      ),
    ),
    Object.entries(shown).map(([title, outcome], n) =>
      html(
        "div",
        { class: "outcome" },
        html("h3", {}, title),
        strips[n],
        predictionNotice(outcome),
      ),
    ),
  );
  for (const [n, each] of outcomes.entries())
    drawStrip(strips[n], each, {
      ...marksOf(each),
      names: each.workers.map(({ code }) => nameOf(code)),
    });
}

export function drawAdvice(
  element,
  { best, present, loss, proven_optimal: proven, tried },
  { nameOf, speedOf, onTry },
) {
  const keep = sameOrder(best.workers, present.workers);
  const rising = best.workers
    .map(speedOf)
    .every((speed, n, speeds) => !n || speeds[n - 1] <= speed);
  const why =
    loss >= 0.0005
      ? `Today's order loses ${percent(loss, 1)} of the output.`
      : "This order gives the same output as today's, and runs more steadily.";
  put(
    element,
    keep
      ? notice(
          "good",
          proven ? "Today's order is the best." : "No better order than today's was found.",
        )
      : notice(loss < 0.01 ? "info" : "warn", why),
    html(
      "ol",
      { class: "stops" },
      best.workers.map((code) => html("li", {}, nameOf(code))),
    ),
    html(
      "div",
      { class: "figures" },
      figure(rate(best.items_per_hour), "items an hour in this order"),
      !keep && figure(rate(present.items_per_hour), "in today's order"),
    ),
    html(
      "p",
      { class: "caption" },
      proven
        ? "No other order of today's crew gives over 0.1% more."
        : `The best of ${counted(tried, "order")} that the simulator tried.`,
    ),
    !keep &&
      !rising &&
      html(
        "p",
        { class: "caption" },
        "With walking, stations or whole steps, slowest to fastest is not always the best order.",
      ),
    !keep &&
      html("div", {}, html("button", { onclick: () => onTry(best.workers) }, "Try this order")),
  );
}

const TIE = 0.005; // of the output

export function rivalWords({ items_per_hour: zones, in_progress: items, gain }) {
  const terms = `The best zones give ${amount(zones)} items an hour, with the same uneven step times and ${counted(items, "item")} in progress.`;
  if (gain < -TIE)
    return notice(
      "warn",
      html("strong", {}, `Fixed zones win by ${percent(1 / (1 + gain) - 1, 1)}.`),
      ` ${terms}`,
    );
  const verdict = gain > TIE ? `The brigade wins by ${percent(gain, 1)}.` : "They are about equal.";
  return notice(gain > TIE ? "good" : "info", html("strong", {}, verdict), ` ${terms}`);
}

export function drawZones(element, answer, nameOf) {
  const { zones, brigade, gain, fair } = answer;
  const used = zones.filter(({ steps }) => steps);
  const strip = html("div");
  const steps = ({ first_step: first, steps: count }) =>
    !count ? "not needed" : count === 1 ? first + 1 : `${first + 1} to ${first + count}`;
  put(
    element,
    html(
      "div",
      { class: "figures" },
      figure(rate((fair ?? answer).items_per_hour), "items an hour in fixed zones"),
      figure(rate(expectedRate(brigade)), "as a bucket brigade", change(100 * gain, 1, "%", 1)),
    ),
    fair && rivalWords(fair),
    strip,
    html(
      "table",
      {},
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          html("th", {}, "Worker"),
          ["Steps", "For each item", "Busy"].map((head) => html("th", { class: "number" }, head)),
        ),
      ),
      html(
        "tbody",
        {},
        zones.map((zone) =>
          html(
            "tr",
            {},
            html("th", { scope: "row" }, nameOf(zone.worker)),
            [
              steps(zone),
              `${fixed(zone.seconds, 0)} s`,
              percent(zone.seconds / answer.cycle_seconds),
            ].map((cell) => html("td", { class: "number" }, cell)),
          ),
        ),
      ),
    ),
    !answer.proven_optimal &&
      html(
        "p",
        { class: "caption" },
        "The crew is too large to try every order, so slightly better zones may exist.",
      ),
  );
  drawStrip(strip, brigade, {
    marks: used.slice(1).map(({ start }) => start),
    names: used.map(({ worker }) => nameOf(worker)),
  });
}
