// The lineup: each worker's instruction, acting for them, and their coming and going.

import { html } from "../ui/dom.js";
import { amount, listed } from "../ui/figures.js";
import { bodyOf } from "../ui/http.js";
import { button } from "./acting.js";
import { ask, choice, field, hint, option, reasonField, stepSelect } from "./dialog.js";
import { skillWords } from "./lineup.js";
import { avatar, pill } from "./pieces.js";
import { kindBadge, partWords, taskWords } from "./words.js";

const heldBy = (state, code) => state.items.find((item) => item.holder === code);
const outOfLineup = ({ state, details }) =>
  details.people.filter(
    ({ own, code }) => !own || !state.workers.some((each) => each.code === code),
  );

export function lineupRows({ state, outline, details }) {
  if (!state.workers.length)
    return html(
      "li",
      { class: "muted" },
      "Nobody is in the lineup. Add a worker, or set a new lineup.",
    );
  return state.workers.map((worker) => {
    const { code, name, instruction: told } = worker;
    const temporary = details.people.some(
      (each) => each.own && each.code === code && each.last_day,
    );
    const press = (text, action, options) =>
      button(text, action, { worker: code }, { "aria-label": `${text}: ${name}`, ...options });
    return html(
      "li",
      { "data-key": code },
      avatar(worker),
      html(
        "div",
        { class: "name" },
        html("strong", {}, name),
        html("div", {}, worker.leaving && pill("Leaving", "warn"), temporary && pill("Temporary")),
      ),
      html(
        "div",
        { class: "grow" },
        kindBadge(told),
        taskWords(told, state, outline),
        html("div", { class: "caption" }, partWords(told)),
      ),
      html(
        "div",
        { class: "row" },
        press(told.answer === "take" ? "Take" : "Done", "tap", {
          class: "small primary",
          off: !told.answer,
        }),
        press("Later step", "later", { off: !told.answer }),
        press("Undo", "undo", { off: !worker.undo }),
        press("Break", "rest"),
      ),
      html(
        "div",
        { class: "row apart" },
        press("Scrap", "scrapInHand", { off: !heldBy(state, code), class: "small danger" }),
        worker.leaving
          ? press("Stay", "stay", { "data-key": "leave" })
          : press("Leave", "leave", { class: "small danger" }),
      ),
    );
  });
}

export function bench(line) {
  const resting = outOfLineup(line).filter((each) => each.own);
  const join = ({ id, name }) => button(`${name} joins`, "rejoin", { key: id, person: id });
  return (
    resting.length > 0 && [
      html("span", { class: "caption" }, "Not in the lineup:"),
      resting.map(join),
    ]
  );
}

export function crewHandlers(line) {
  const member = (code) => line.state.workers.find((each) => each.code === code);
  const answerFor = ({ code, instruction }) => ({
    action: instruction.answer,
    worker: code,
    ticket: instruction.ticket,
  });

  function join(id, rank) {
    const { code } = line.details.people.find((each) => each.id === Number(id));
    return line.act({ action: "join", worker: code, rank }, Number(id));
  }

  return {
    tap: ({ worker }) => tap(line, member(worker), answerFor(member(worker))),
    later: ({ worker }) => askLaterStep(line, member(worker), answerFor(member(worker))),
    undo: ({ worker }) =>
      line.act({ action: "undo", worker, ticket: member(worker).instruction.ticket }),
    scrapInHand: ({ worker }) => askScrap(line, member(worker)),
    rest: ({ worker }) => line.act({ action: "leave", worker, reason: "break" }),
    leave: ({ worker }) => askLeave(line, member(worker)),
    stay: ({ worker }) => line.act({ action: "join", worker }),
    rejoin: ({ person }) => join(person),
    join: () => askJoin(line, join),
  };
}

/** On a line that requires scans, the server names the parts, and the supervisor vouches for them. */
async function tap(line, { name }, action) {
  try {
    await line.act(action);
  } catch (error) {
    const parts = bodyOf(error)?.parts;
    if (!parts) throw error;
    ask({
      title: "Check the parts",
      body: [
        hint(
          "This line requires a scan of each part. Check the labels yourself: the tap is recorded under your name.",
        ),
        choice({ type: "checkbox", required: true }, `${name} has picked up ${listed(parts)}`),
      ],
      confirm: "I have checked",
      submit: () => line.act({ ...action, scanned: parts }),
    });
  }
}

function askLaterStep(line, worker, action) {
  const { step, item } = worker.instruction;
  const steps = stepSelect(
    line.outline,
    step,
    line.state.items.find(({ id }) => id === item)?.skipped,
  );
  const done = action.action === "done";
  ask({
    title: `Catch up for ${worker.name}`,
    body: [
      field(done ? "Done up to and including" : "Taken with this step in progress", steps),
      hint("The steps before it count as done."),
    ],
    confirm: done ? "Done" : "Take",
    submit: (form) => tap(line, worker, { ...action, step: Number(form.get("step")) }),
  });
}

function askScrap(line, { code, name, instruction }) {
  ask({
    title: `Scrap item ${heldBy(line.state, code).id}`,
    body: [
      hint(
        `${name} gives up the work in hand and walks back. The item's parts in buffers become spares.`,
      ),
      reasonField(line.details.scrap_reasons),
    ],
    confirm: "Scrap",
    danger: true,
    submit: (form) =>
      line.act({
        action: "scrap",
        worker: code,
        ticket: instruction.ticket,
        reason: form.get("reason"),
      }),
  });
}

function askLeave(line, { code, name }) {
  const when = (value, text, checked) =>
    choice({ type: "radio", name: "when", value, checked }, text);
  ask({
    title: `${name} leaves the lineup`,
    body: html(
      "fieldset",
      {},
      html("legend", {}, "When"),
      when("handoff", "At the next hand-off", true),
      when("now", "Now, and put down any item"),
    ),
    confirm: "Leave",
    submit: (form) =>
      line.act({ action: "leave", worker: code, at_handoff: form.get("when") === "handoff" }),
  });
}

function askJoin(line, join) {
  const people = outOfLineup(line).sort((a, b) => b.own - a.own);
  if (!people.length)
    return ask({
      title: "Add a worker",
      body: hint("Everyone is in the lineup already. An admin can add more workers."),
    });
  const person = (each) => {
    const { id, name, speed, elsewhere } = each;
    const facts = [speed && `speed ${amount(speed)}`, elsewhere && `from ${elsewhere}`];
    return option(id, [name, ...facts, skillWords(line.outline, each)].filter(Boolean).join(", "));
  };
  const places = line.state.workers.map(({ name }, rank) => option(rank + 1, `After ${name}`));
  return ask({
    title: "Add a worker",
    body: [
      field("Worker", html("select", { name: "person" }, people.map(person))),
      field(
        "Place",
        html(
          "select",
          { name: "rank" },
          option("", "By speed (recommended)"),
          option(0, "First"),
          places,
        ),
      ),
      hint(
        "They join empty-handed. Someone from another line leaves it, and parks their item there.",
      ),
    ],
    confirm: "Join",
    submit: (form) => join(form.get("person"), form.get("rank") ? Number(form.get("rank")) : null),
  });
}
