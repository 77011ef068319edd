// The steps of one subassembly, with their instructions, pictures and components.

import { html } from "../ui/dom.js";
import { counted } from "../ui/figures.js";
import { BENCH_LABELS, benchWords, flagChoice, skillField, usesBenches } from "./benches.js";
import {
  button,
  changed,
  field,
  focusId,
  focusOn,
  labelled,
  listButtons,
  redraw,
  remark,
} from "./fields.js";

export const AT_ONCE = 100; // more rows than this make typing slow

export const newStep = () => ({
  name: "New step",
  time: "30",
  id: null,
  estimated: true,
  text: "",
  picture: "",
  components: [],
});

export class Steps {
  element = html("div");
  #open = new WeakSet();
  #first = 0;

  constructor(subassembly, pictures, draft) {
    this.draft = draft;
    this.subassembly = subassembly;
    this.pictures = pictures;
    this.draw();
  }

  /** Makes sure that a step's fields are on the page. */
  reveal(index, details) {
    this.#first = index - (index % AT_ONCE);
    if (details) this.#open.add(this.subassembly.steps[index]);
    this.draw();
  }

  draw() {
    const { steps, key } = this.subassembly;
    if (this.#first >= steps.length) this.#first = 0;
    const shown = steps.slice(this.#first, this.#first + AT_ONCE);
    const pages = Array.from({ length: Math.ceil(steps.length / AT_ONCE) }, (_, n) => n * AT_ONCE);
    const turn = (first) =>
      button(`${first + 1}–${Math.min(first + AT_ONCE, steps.length)}`, () => this.reveal(first), {
        "aria-pressed": String(first === this.#first),
        "data-focus": `page.${first}`,
      });
    redraw(
      this.element,
      pages.length > 1 &&
        html(
          "div",
          { class: "row pages", role: "group", "aria-label": "Steps to show" },
          pages.map(turn),
        ),
      html(
        "div",
        { class: "entry step heading", "aria-hidden": "true" },
        ["", "Step", "Seconds each"].map((text) => html("span", {}, text)),
      ),
      html(
        "ol",
        { class: "entries" },
        shown.map((step, n) => this.#row(step, this.#first + n)),
      ),
      remark(`${key}.steps`),
      html(
        "div",
        { class: "row" },
        button("Add a step", () => this.#add()),
        html("span", { class: "helptext" }, "Type times as 45, 45 s, 1:30 or 1.5 min."),
      ),
    );
  }

  #add() {
    const step = newStep();
    this.reveal(this.subassembly.steps.push(step) - 1);
    focusOn(step, "name");
    changed();
  }

  #row(step, index) {
    const [place, name, open] = [
      `${this.subassembly.key}.steps.${index}`,
      `step ${index + 1}`,
      this.#open.has(step),
    ];
    const confirmed = () => {
      step.estimated = false;
      estimate?.remove();
    };
    const confirm = () => {
      confirmed();
      focusOn(step, "time");
      changed();
    };
    const estimate = step.estimated
      ? html(
          "span",
          { class: "row" },
          html("span", { class: "pill warn" }, "Estimate"),
          button("Confirm", confirm, {
            class: "link",
            "aria-label": `Confirm the time of ${name}`,
          }),
        )
      : null;
    const toggle = () => {
      this.#open[open ? "delete" : "add"](step);
      this.draw();
    };
    const has = [
      step.text && "Instruction",
      step.picture && "Picture",
      step.components.length && counted(step.components.length, "component"),
      ...benchWords(step),
    ].filter(Boolean);
    return html(
      "li",
      { class: "entry step" },
      html("span", { class: "ordinal" }, index + 1),
      field(step, "name", `${place}.name`, `Name of ${name}`),
      field(step, "time", `${place}.time`, `Time of ${name}`, { onEdit: confirmed }),
      listButtons(this.subassembly.steps, index, name, () => this.draw(), { keepOne: true }),
      html(
        "div",
        { class: "row spread below" },
        button(has.join(" · ") || "Add instruction, picture, components", toggle, {
          class: "link more",
          "aria-expanded": String(open),
          "data-focus": focusId(step, "more"),
        }),
        estimate,
      ),
      open &&
        html(
          "div",
          { class: "stack below details" },
          field(step, "text", `${place}.text`, "Work instruction", {
            tag: "textarea",
            shown: true,
            rows: 3,
          }),
          this.pictures.controls(step, () => this.draw()),
          components(step, place, () => this.draw()),
          this.#bench(step, place),
        ),
    );
  }

  #bench(step, place) {
    const line = this.draft.document;
    return html(
      "details",
      { open: usesBenches(line) },
      html("summary", {}, "Station, whole step and skill"),
      html(
        "div",
        { class: "bench" },
        ["station", "whole"].map((name) =>
          labelled(BENCH_LABELS[name], flagChoice(line, step, name)),
        ),
        skillField(step, place, "Skill", { shown: true, placeholder: "None" }),
      ),
      html(
        "p",
        { class: "helptext" },
        "A station has room for one item at a time. Whoever begins a whole step finishes it. " +
          "Only workers who have the skill do the step.",
      ),
    );
  }
}

/** The bought components of a step or of a subassembly. */
export function components(owner, place, draw) {
  const columns = { code: "Part number", name: "Name", quantity: "Quantity", unit: "Unit" };
  const add = () => {
    const component = { code: "", name: "", quantity: "1", unit: "" };
    owner.components.push(component);
    draw();
    focusOn(component, "code");
    changed();
  };
  const row = (each, n) =>
    html(
      "li",
      { class: "entry component" },
      Object.entries(columns).map(([name, label]) =>
        field(each, name, `${place}.components.${n}.${name}`, `${label} of component ${n + 1}`, {
          placeholder: label,
        }),
      ),
      listButtons(owner.components, n, `component ${n + 1}`, draw, { movable: false }),
    );
  return html(
    "div",
    {},
    owner.components.length > 0 &&
      html(
        "div",
        { class: "entry component heading", "aria-hidden": "true" },
        Object.values(columns).map((text) => html("span", {}, text)),
      ),
    html("ul", { class: "entries" }, owner.components.map(row)),
    button("Add a component", add),
  );
}
