// All steps in one table, in the order of the route.

import { all, around, byId, focusedIn, html } from "../ui/dom.js";
import { duration, whole } from "../ui/figures.js";
import { BENCH_LABELS, flagChoice, skillField, usesBenches } from "./benches.js";
import { titleOf } from "./branches.js";
import { button, choice, enter, field, focusId, redraw, refresh, remark } from "./fields.js";
import { AT_ONCE } from "./steps.js";

const HEADINGS = {
  subassembly: "Subassembly",
  name: "Step",
  time: "Seconds each",
  text: "Instruction",
  picture: "Picture",
};
const COMPOSING = 229; // the key is for an input method, as when typing Chinese
const MOST_LINES = 2; // of an instruction, before its cell scrolls
const LINE_LENGTH = 28; // about as many letters as that cell holds

function linesOf(text) {
  const each = text.split("\n").map((line) => Math.ceil(line.length / LINE_LENGTH) || 1);
  return Math.min(
    each.reduce((sum, lines) => sum + lines),
    MOST_LINES,
  );
}

const textOf = (control) =>
  control instanceof HTMLTextAreaElement ||
  (control instanceof HTMLInputElement && control.type === "text")
    ? control
    : null;

/** Is the caret within the text, where it is not all selected as on arrival? */
export const isEditing = (control) =>
  textOf(control) &&
  !control.readOnly &&
  control.selectionEnd - control.selectionStart < control.value.length;

/** The rows and columns to move by, unless the text needs the key for itself. */
function moveOf({ key, shiftKey, target }) {
  if (key === "Enter") return [shiftKey ? -1 : 1, 0];
  if (shiftKey) return null;
  const editing = isEditing(target);
  const atStart = !editing || target.selectionEnd === 0;
  const atEnd = !editing || target.selectionStart === target.value.length;
  const oneLine = !(target instanceof HTMLTextAreaElement);
  return {
    ArrowUp: (oneLine || atStart) && [-1, 0],
    ArrowDown: (oneLine || atEnd) && [1, 0],
    ArrowLeft: atStart && [0, -1],
    ArrowRight: atEnd && [0, 1],
  }[key];
}

export class Grid {
  #rows = [];
  #first = 0;
  #entered;
  #columns = Object.keys(HEADINGS);
  hasBenches = false;
  #element = byId("grid");

  constructor(draft, pictures) {
    this.draft = draft;
    this.pictures = pictures;
    this.#element.addEventListener("keydown", (event) => this.#press(event));
    this.#element.addEventListener("focusin", ({ target }) => {
      // Not on coming back from another window, in the middle of a text.
      if (target !== this.#entered) textOf(target)?.select();
      this.#entered = target;
    });
  }

  /** The cell around an element, as `{key, step, column}`. */
  cellOf(element) {
    const cell = around(element, "#grid td");
    const row = cell && this.#rows[Number(cell.dataset.row)];
    return row && { key: row.owner.key, step: row.index, column: cell.dataset.column };
  }

  focus({ key, step, column }) {
    const row = this.#rows.findIndex(({ owner, index }) => owner.key === key && index === step);
    this.#enter(row, column);
  }

  /** Shows the field at a place, given as the parts of its name. False if it has no cell. */
  reveal([key, part, index, column]) {
    if (part !== "steps" || !this.#columns.includes(column)) return false;
    this.focus({ key, step: Number(index), column });
    return true;
  }

  draw() {
    this.#rows = this.draft.steps;
    if (this.#first >= this.#rows.length) this.#first = 0;
    const shown = this.#rows.slice(this.#first, this.#first + AT_ONCE);
    this.hasBenches = usesBenches(this.draft.document);
    const labels = { ...HEADINGS, ...(this.hasBenches ? BENCH_LABELS : {}) };
    const headings = ["Row", ...Object.values(labels)];
    this.#columns = Object.keys(labels);
    const { scrollTop } = this.#element;
    const typing = textOf(focusedIn(this.#element));
    const caret = isEditing(typing) && [typing.selectionStart, typing.selectionEnd];
    redraw(
      this.#element,
      html(
        "table",
        { "aria-label": "All steps", class: this.hasBenches ? "benches" : null },
        html(
          "thead",
          {},
          html(
            "tr",
            {},
            headings.map((text) => html("th", { scope: "col" }, text)),
          ),
        ),
        html(
          "tbody",
          {},
          shown.map((row, n) => this.#row(row, this.#first + n)),
        ),
      ),
    );
    this.#element.scrollTop = scrollTop;
    if (caret) textOf(focusedIn(this.#element))?.setSelectionRange(caret[0], caret[1]);
    this.#drawPages();
  }

  /** Its fields have the same places as those of the tree, so only one pane may hold them. */
  clear() {
    redraw(this.#element);
  }

  update({ outline }) {
    const seconds = outline && `${outline.work.toLocaleString("en")} s`;
    const roughly = outline?.work >= 90 && ` (about ${duration(outline.work)})`;
    refresh(
      byId("total"),
      html("span", {}, "Total for one item: "),
      outline
        ? [html("strong", {}, seconds), roughly && html("span", {}, roughly)]
        : html("span", { class: "muted" }, "correct the problems to see it."),
    );
  }

  #drawPages() {
    const count = this.#rows.length;
    const turn = (first) => {
      this.#first = first;
      this.#element.scrollTop = 0;
      this.draw();
    };
    const pages = Array.from({ length: Math.ceil(count / AT_ONCE) }, (_, n) => [
      String(n * AT_ONCE),
      `Rows ${whole(n * AT_ONCE + 1)}–${whole(Math.min((n + 1) * AT_ONCE, count))}`,
    ]);
    const neighbour = (text, first) => {
      const stuck = first < 0 || first >= count;
      return button(text, stuck ? () => {} : () => turn(first), {
        "aria-disabled": String(stuck),
        "data-focus": text,
      });
    };
    redraw(
      byId("grid-pages"),
      pages.length > 1 && [
        neighbour("Earlier", this.#first - AT_ONCE),
        choice(pages, String(this.#first), (first) => turn(Number(first)), {
          "aria-label": "Rows to show",
          "data-focus": "rows",
        }),
        neighbour("Later", this.#first + AT_ONCE),
      ],
    );
  }

  #row({ owner, step, index }, row) {
    const [place, name] = [`${owner.key}.steps.${index}`, `row ${row + 1}`];
    const estimate = step.estimated ? html("span", { class: "pill warn" }, "Estimate") : null;
    const confirmed = () => {
      step.estimated = false;
      estimate?.remove();
    };
    const lines = () => linesOf(step.text);
    const text = field(step, "text", `${place}.text`, `Instruction of ${name}`, {
      tag: "textarea",
      rows: lines(),
      onEdit() {
        for (const each of all(text, "textarea", HTMLTextAreaElement)) each.rows = lines();
      },
    });
    const cells = {
      subassembly: html("input", {
        readonly: true,
        value: titleOf(owner),
        title: `${owner.code} ${owner.name}`,
        "aria-label": `Subassembly of ${name}`,
        "data-focus": focusId(step, "subassembly"),
      }),
      name: field(step, "name", `${place}.name`, `Step of ${name}`),
      time: [
        field(step, "time", `${place}.time`, `Time of ${name}`, { onEdit: confirmed }),
        estimate,
      ],
      text,
      picture: [this.pictures.controls(step, () => this.draw(), name), remark(`${place}.picture`)],
      ...(this.hasBenches ? this.#benchCells(step, place, name) : {}),
    };
    return html(
      "tr",
      { class: index ? null : "opening" },
      html("th", { scope: "row" }, row + 1),
      this.#columns.map((column) =>
        html("td", { "data-row": row, "data-column": column }, cells[column]),
      ),
    );
  }

  #benchCells(step, place, name) {
    const flag = (column) =>
      flagChoice(this.draft.document, step, column, {
        "aria-label": `${BENCH_LABELS[column]} of ${name}`,
      });
    const skill = skillField(step, place, `Skill of ${name}`);
    return { station: flag("station"), whole: flag("whole"), skill };
  }

  #enter(row, column) {
    if (!(row in this.#rows && column)) return;
    const first = row - (row % AT_ONCE);
    if (first !== this.#first) {
      this.#first = first;
      this.draw();
    }
    enter(`#grid [data-row="${row}"][data-column="${column}"] :is(input, textarea, select)`);
  }

  #press(event) {
    const { key, target } = event;
    const cell = around(target, "td");
    if (!cell || event.keyCode === COMPOSING || target instanceof HTMLButtonElement) return;
    if (key === "F2" && textOf(target)) {
      target.selectionStart = target.value.length;
    } else if (event.altKey || event.ctrlKey || event.metaKey) {
      if (key !== "Enter" || !(target instanceof HTMLTextAreaElement)) return;
      if (!isEditing(target)) target.selectionStart = target.value.length;
      target.setRangeText("\n", target.selectionStart, target.selectionEnd, "end");
      target.dispatchEvent(new Event("input"));
    } else {
      const move = moveOf(event);
      if (!move) return;
      const { row, column } = cell.dataset;
      this.#enter(Number(row) + move[0], this.#columns[this.#columns.indexOf(column) + move[1]]);
    }
    event.preventDefault();
  }
}
