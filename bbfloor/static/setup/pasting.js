// A block from a spreadsheet, pasted into the grid. The server says which cell goes where.

import { byId, html } from "../ui/dom.js";
import { counted, listed } from "../ui/figures.js";
import { messageOf } from "../ui/http.js";
import { BENCH_LABELS, setExtra } from "./benches.js";
import { titleOf } from "./branches.js";
import { button, changed, redraw, report } from "./fields.js";
import { isEditing } from "./grid.js";
import { addSubassembly, productOf } from "./shaping.js";
import { newStep } from "./steps.js";

const UNITS = {
  min: "minutes",
  h: "hours",
  cmin: "hundredths of a minute",
  ch: "hundredths of an hour",
  tmu: "TMU",
};
const NAMED = 5; // subassemblies or columns, in one sentence

function some(names) {
  const quoted = [...new Set(names)].map((name) => `“${name}”`);
  const more = quoted.length - NAMED;
  return listed(more > 1 ? [...quoted.slice(0, NAMED), `${more} more`] : quoted);
}

/** Plain words, and a paragraph that goes into an instruction, are left to the browser. */
function isBlock(text, target) {
  if (/\t|[\r\n]$/.test(text)) return true;
  if (target instanceof HTMLTextAreaElement) return /[\r\n]/.test(text) && !isEditing(target);
  return /[\r\n]/.test(text) || ["file", "select-one"].includes(target.type) || target.readOnly;
}

export class Pasting {
  #element = byId("pasted");
  #about; // the document that the report is about

  constructor(draft, grid, pictures, renew) {
    this.draft = draft;
    this.grid = grid;
    this.pictures = pictures;
    this.renew = renew;
    // On the window, since a cell without text is not told of a paste.
    addEventListener("paste", (event) => {
      const [text, target] = [event.clipboardData.getData("text/plain"), document.activeElement];
      const cell = grid.cellOf(target);
      if (!(cell && text && isBlock(text, target))) return;
      event.preventDefault();
      this.#paste({ text, ...cell, benches: grid.hasBenches });
    });
  }

  /** An undo takes the report away, along with what it offers. */
  draw() {
    if (this.#about !== this.draft.document) redraw(this.#element);
  }

  async #paste(paste) {
    try {
      this.#fill(await this.draft.ask(this.draft.urls.paste, paste), paste);
    } catch (error) {
      this.#tell("bad", [`Nothing was pasted. ${messageOf(error)}`]);
    }
  }

  #fill({ fills, extras, headings, unit, left_out: leftOut, empty, by_name: byName }, paste) {
    let [filled, kept] = [0, 0];
    const renamed = [];
    const before = JSON.stringify(this.draft.document);
    this.#change(() => {
      for (const { key, step: index, cells } of fills) {
        const step = this.draft.find(key).steps[index];
        const { picture, ...rest } = cells;
        if (step.name && cells.name && step.name !== cells.name) renamed.push(step.name);
        // A file's name must not push out the picture itself.
        const keeps = picture && this.pictures.has(step.picture) && !this.pictures.has(picture);
        filled += write(step, keeps ? rest : cells);
        if (keeps) kept++;
      }
    });
    const after = JSON.stringify(this.draft.document);
    const again = () => {
      if (JSON.stringify(this.draft.document) !== after)
        return this.#tell("warn", ["The steps have changed since. Paste the rows again."]);
      if (before !== after) this.draft.undo();
      this.#paste({ ...paste, headings: false });
    };
    const said = [
      `${counted(filled, "cell was", "cells were")} filled.`,
      byName && "The rows went to the steps that have their names.",
      renamed.length > 0 &&
        `${counted(renamed.length, "step was", "steps were")} renamed: ${some(renamed)}.`,
      headings.length > 0 && [
        `The first row was taken as headings: ${some(headings.filter(Boolean))}. `,
        button("Paste it as a step instead", again, { class: "link" }),
      ],
      unit && `Times without a unit were taken as ${UNITS[unit]}, as their heading says.`,
      empty > 0 && `${counted(empty, "empty cell")} changed nothing.`,
      kept > 0 && `${counted(kept, "step keeps its", "steps keep their")} uploaded picture.`,
      leftOut.length > 0 &&
        `The grid has no place for ${leftOut.length > 1 ? "these pasted columns" : "this pasted column"}: ${some(leftOut)}.`,
      extras.length > 0 && this.#offer(extras),
    ];
    this.#tell(extras.length || leftOut.length ? "warn" : "good", said);
  }

  #offer(extras) {
    const [known, unknown] = [extras.filter((x) => x.key), extras.filter((x) => !x.key)];
    return [
      `${counted(extras.length, "row does", "rows do")} not fit. `,
      known.length > 0 &&
        `New steps would go at the end of ${some(known.map((x) => titleOf(this.draft.find(x.key))))}. `,
      unknown.length > 0 &&
        `These would be new subassemblies that feed the product: ${some(unknown.map((x) => x.subassembly))}. `,
      button(`Add ${counted(extras.length, "step")}`, () => this.#add(extras)),
    ];
  }

  #add(extras) {
    const { document } = this.draft;
    const made = new Map();
    let last;
    this.#change(() => {
      for (const { key, subassembly, cells } of extras) {
        const name = subassembly.toLowerCase();
        if (!(this.draft.find(key) || made.has(name))) {
          const each = addSubassembly(document, productOf(document)?.key ?? null);
          made.set(name, Object.assign(each, { name: subassembly, steps: [] }));
        }
        const [owner, step] = [this.draft.find(key) ?? made.get(name), newStep()];
        write(step, cells);
        last = { key: owner.key, step: owner.steps.push(step) - 1, column: "name" };
      }
    });
    this.#tell("good", [`${counted(extras.length, "step was", "steps were")} added.`]);
    this.grid.focus(last);
  }

  #change(act) {
    this.draft.inOneStep(act);
    this.renew();
    changed();
  }

  #tell(tone, sentences) {
    this.#about = this.draft.document;
    const said = sentences.filter(Boolean).map((each) => html("div", {}, each));
    report(this.#element, tone, said);
  }
}

/** Returns how many cells that was. */
function write(step, cells) {
  for (const [name, cell] of Object.entries(cells)) {
    if (!(name in BENCH_LABELS)) step[name] = cell;
    else setExtra(step, name, name === "skill" ? cell : { yes: true, no: false }[cell]);
  }
  if (cells.time) step.estimated = false;
  return Object.keys(cells).length;
}
