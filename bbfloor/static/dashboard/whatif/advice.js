// The advice page: the limit, what is lost where, and the changes that gain the most.

import { byId, html, one } from "../../ui/dom.js";
import { amount, listed, percent } from "../../ui/figures.js";
import { subassemblyName } from "../words.js";
import { Asker, page } from "./asking.js";
import { rivalWords } from "./comparison.js";
import { change, figure } from "./numbers.js";
import { applyAfterAsking, followPlan, notice, put } from "./today.js";

const FELT = 0.001; // of the limit
const MOST_COSTS = 8;

const variation = byId("cv", HTMLSelectElement);
const answerIn = (id) => one(byId(id), ".answer");
const asker = new Asker(byId("output"), ({ basis }) => basis === plan.basis || refresh());

let plan;

const stepName = (index) => `“${plan.outline.steps[index].name}”`;
const nameOf = (code) => plan.workers.find((each) => each.code === code)?.name ?? code;

const COSTS = {
  station: ({ step }) => `Waiting for the station ${stepName(step)}`,
  whole_step: ({ step }) => `Waiting for the whole step ${stepName(step)} to end`,
  skill: ({ skill }) => `Waiting for someone with the skill “${skill}”`,
  walk({ walk }) {
    const [from, to] = walk.map((code) => subassemblyName(plan.outline, code));
    return walk[0] === walk[1] ? `Walking back along ${from}` : `Walking between ${from} and ${to}`;
  },
  handing_over: () => "Handing items over",
  held_up: () => "Being held up by the work ahead",
};

const link = (href, text) => href && html("a", { class: "button small", href }, text);
const inEditor = (pane = "") => page.editor && link(page.editor + pane, "Open the editor");

const REMEDIES = {
  lineup: ({ lineup }) => [
    `Change the lineup to ${lineup.map(nameOf).join(", ")}.`,
    html("button", { class: "small", onclick: () => lineUp(lineup) }, "Apply"),
  ],
  leave_ready: () => [
    "Leave items ready, instead of waiting for each other.",
    inEditor("#options"),
  ],
  divisible: ({ step }) => [`Let ${stepName(step)} change hands in the middle.`, inEditor()],
  no_station: ({ step }) => [`Make room for more than one item at ${stepName(step)}.`, inEditor()],
  teach: ({ worker, skill }) => [
    `Teach ${worker ? nameOf(worker) : "one more person"} the skill “${skill}”.`,
    link(page.skills, "Open the skills"),
  ],
};

async function lineUp(order) {
  const words = `The lineup becomes ${order.map(nameOf).join(", ")}. Whoever moves parks their item.`;
  const applied = await applyAfterAsking(
    { basis: plan.basis, workers: order.map((code) => ({ code })) },
    { title: "Change the lineup?", verb: "Apply", body: html("p", {}, words) },
  );
  put(byId("done"), applied && notice("good", "The lineup is changed."));
  await refresh();
}

function limitWords({ limit, full_items_per_hour: full }) {
  const causes = [
    ...limit.stations.map((step) => `the station ${stepName(step)}`),
    ...limit.skills.map((skill) => `the skill “${skill}”`),
  ];
  const meaning = "The limit is the most that any way of working could give.";
  return causes.length
    ? `${meaning} It is set by ${listed(causes)}: the crew has time for ${amount(full)} items an hour.`
    : `${meaning} Here it is set by the crew's speed alone.`;
}

function drawOutput(advice) {
  const { items_per_hour: rate, limit, marks, shortfall } = advice;
  const left = marks
    .map((step, rank) => [plan.workers[rank], step])
    .filter(([worker, step]) => worker && step < plan.outline.steps.length - 1)
    .map(([{ name }, step]) => `${name} after ${stepName(step)}`);
  put(
    answerIn("output"),
    shortfall &&
      notice(
        "bad",
        `This lineup cannot finish an item. ${stepName(shortfall.step)} needs the skill “${shortfall.skill}”, `,
        shortfall.misplaced
          ? `and whoever has it stands after those who can do the later step ${stepName(shortfall.later)}.`
          : "and nobody has it.",
      ),
    html(
      "div",
      { class: "figures" },
      figure(amount(rate), "items an hour predicted"),
      figure(amount(limit.items_per_hour), "items an hour is the limit"),
      rate > 0 && figure(percent(rate / limit.items_per_hour), "of the limit"),
    ),
    html("p", {}, limitWords(advice)),
    plan.per_person &&
      left.length > 0 &&
      html("p", {}, `At the earliest, an item is left ready by ${listed(left)}.`),
  );
}

function drawRemedies({ remedies }) {
  const row = (remedy) => {
    const [words, control] = REMEDIES[remedy.change](remedy);
    return html(
      "li",
      { "data-change": remedy.change },
      remedy.gain !== null && change(100 * remedy.gain, 1, "%", 1),
      html(
        "div",
        {},
        words,
        html(
          "div",
          { class: "caption" },
          `That gives ${amount(remedy.items_per_hour)} items an hour.`,
        ),
      ),
      control,
    );
  };
  put(
    answerIn("remedies"),
    remedies.length
      ? html("ol", { class: "remedies" }, remedies.map(row))
      : html("p", { class: "empty" }, "No single change that was tried gains more than 0.5%."),
  );
}

function drawCosts({ costs, limit: { items_per_hour: limit } }) {
  const felt = costs.filter((each) => each.items_per_hour >= FELT * limit).slice(0, MOST_COSTS);
  const rest = costs.slice(felt.length).reduce((sum, each) => sum + each.items_per_hour, 0);
  const rows = felt.map((each) => [COSTS[each.cause](each), each.items_per_hour]);
  if (rest >= FELT * limit) rows.push(["All other causes", rest]);
  const head = (text) => html("th", { class: "number", scope: "col" }, text);
  const row = ([words, lost]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, words),
      [amount(lost), percent(lost / limit, 1)].map((x) => html("td", { class: "number" }, x)),
    );
  put(
    answerIn("costs"),
    rows.length
      ? html(
          "table",
          {},
          html(
            "thead",
            {},
            html("tr", {}, html("td"), ["Items an hour", "Of the limit"].map(head)),
          ),
          html("tbody", {}, rows.map(row)),
        )
      : html("p", { class: "empty" }, "Next to nothing is lost."),
  );
}

function draw(advice) {
  drawOutput(advice);
  drawRemedies(advice);
  drawCosts(advice);
  put(answerIn("rival"), advice.zones && rivalWords(advice.zones));
  byId("findings").hidden = false;
  byId("costs").hidden = byId("rival").hidden = !advice.zones;
}

function ask() {
  byId("findings").hidden = true;
  const empty = !plan.workers.length;
  const waiting = "Trying changes in the simulator. The first time, this can take a minute.";
  put(
    answerIn("output"),
    html("p", { class: "empty" }, empty ? "Nobody is in the lineup." : waiting),
  );
  if (empty) asker.cancel();
  else asker.ask("advice", { cv: Number(variation.value) }, draw);
}

const refresh = followPlan((latest) => {
  const changed = latest.basis !== plan?.basis;
  plan = latest;
  if (changed) ask();
});
variation.addEventListener("change", () => plan && ask());
