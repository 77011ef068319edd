// The preview of a line: its steps, its name, and what it does to a stored line.

import { byId, enclosing, html, pageData } from "../ui/dom.js";
import { amount, counted, duration } from "../ui/figures.js";
import { BENCH_LABELS } from "./benches.js";
import { button, choice, notice, redraw } from "./fields.js";
import { Marks } from "./marks.js";
import { copyOf, listing, Upload } from "./upload.js";

const CHANGES = 200;

const page = pageData("page");
const target = byId("target", HTMLSelectElement);
const billInput = byId("bill-file", HTMLInputElement);
const inputs = { name: byId("name", HTMLInputElement), code: byId("code", HTMLInputElement) };
const typed = { name: "", code: "" };
let how = "update"; // a stored line with the same code; or "replace", or "new" to leave it alone
let bill = null;

const upload = new Upload(page, {
  reset() {
    [typed.code, typed.name, how, bill] = ["", "", "update", null];
    marks.reset();
  },
  fields: () => ({
    ...typed,
    update: how === "update",
    replace: how === "replace",
    publish: false,
    ...(bill && { bill }),
  }),
  next: ({ line, updates }) =>
    (updates ? target.dataset.review : page.next).replace("CODE", line.code),
  draw(preview) {
    byId("shape").hidden = !preview.tree.length;
    marks.draw(preview.tree);
    drawSummary(preview);
    drawSteps(preview);
    drawStored(preview);
    drawBill(preview.table);
  },
});
const marks = new Marks(upload);

function drawSummary({ line, tree, updates }) {
  for (const [name, input] of Object.entries(inputs)) {
    if (line && document.activeElement !== input) input.value = line[name];
  }
  const facts = line && [
    counted(line.subassemblies, "subassembly", "subassemblies"),
    counted(line.steps, "step"),
    `${duration(line.work)} of work`,
    line.workers.length && counted(line.workers.length, "worker"),
  ];
  byId("summary").textContent = facts
    ? facts.filter(Boolean).join(" · ")
    : "Nothing can be imported yet.";
  const isSmaller = line && !updates && line.subassemblies < tree.length;
  byId("built").textContent = isSmaller ? `${line.subassemblies} of ${tree.length} remain` : "";
}

function drawSteps({ line, steps }) {
  byId("total").textContent = line ? `${amount(line.work)} seconds for one item` : "";
  const isTree = line?.subassemblies > 1;
  const hasPieces = steps.some(({ pieces }) => pieces !== 1);
  const used = Object.keys(BENCH_LABELS).filter((key) => steps.some((step) => step[key]));
  const row = (tag, benches, owner, name, ...numbers) =>
    html(
      "tr",
      {},
      isTree && html(tag, {}, owner),
      html(tag, {}, name),
      numbers.slice(0, hasPieces ? 2 : 1).map((text) => html(tag, { class: "number" }, text)),
      used.map((key) => html(tag, {}, benches[key] === true ? "Yes" : benches[key])),
    );
  const rows = steps.map(({ subassembly, name, seconds, pieces, estimated, ...benches }, n) =>
    row(
      "td",
      benches,
      subassembly === steps[n - 1]?.subassembly ? "" : subassembly,
      name,
      `${estimated ? "about " : ""}${amount(seconds)}`,
      `× ${amount(pieces)}`,
    ),
  );
  const head = html(
    "thead",
    {},
    row("th", BENCH_LABELS, "Subassembly", "Step", "Seconds", "Pieces"),
  );
  redraw(
    byId("steps"),
    line && html("table", {}, head, html("tbody", {}, rows)),
    line?.steps > steps.length &&
      html("p", { class: "muted" }, `And ${counted(line.steps - steps.length, "more step")}.`),
  );
}

function drawStored({ line, updates, replaces, lost }) {
  const confirm = byId("confirm", HTMLButtonElement);
  const isTaken = replaces && how !== "replace";
  const isStored = Boolean(updates || replaces) && !isTaken;
  if (line) target.value = isStored ? line.code : "";
  enclosing(inputs.code, "label").hidden = isStored;
  enclosing(inputs.name, "label").hidden = Boolean(updates);
  confirm.textContent = isStored
    ? `${updates ? "Update" : "Replace"} line ${line.code}`
    : "Import this line";
  confirm.className = isStored && replaces ? "danger" : "primary";
  confirm.disabled ||= Boolean(isTaken) || updates?.changes.length === 0;
  const losing = lost.length > 0 && [html("strong", {}, "The line would lose:"), listing(lost)];
  const instead = (text, other) =>
    html(
      "p",
      {},
      button(text, () => change({}, other)),
    );
  let told = null;
  if (isTaken) told = notice("warn", `The code ${line.code} is in use. Type another one.`);
  else if (updates)
    told = notice(
      losing ? "warn" : "info",
      html(
        "p",
        {},
        updates.changes.length
          ? "Only what this file can say is changed, and the rest is kept. The changes go into the draft, and workers see nothing until you publish it."
          : "This file changes nothing in the line.",
      ),
      updates.changes.length > 0 && changesOf(updates.changes, true),
      losing,
      instead("Replace the whole line instead", "replace"),
    );
  else if (replaces)
    told = notice(
      "warn",
      html("p", {}, html("strong", {}, "This replaces the whole line. "), replaces.explanation),
      losing,
      replaces.warnings.length > 0 && listing(replaces.warnings),
      replaces.changes.length > 0 && changesOf(replaces.changes, false),
      instead("Only update it instead", "update"),
    );
  redraw(byId("replaces"), told);
}

const changesOf = (changes, open) =>
  html(
    "details",
    { open },
    html("summary", {}, counted(changes.length, "change")),
    listing(changes.slice(0, CHANGES)),
  );

function drawBill(table) {
  const sheet = upload.choices.bill_sheet ?? "";
  byId("joining").hidden = !(bill || sheet || table?.kind === "steps");
  const join = (file, name) => {
    bill = file;
    upload.choose({ bill_sheet: name });
  };
  const others = (table?.sheets ?? []).filter((each) => each !== table.sheet);
  const sheets = [["", "From a sheet of this file…"], ...others.map((each) => [each, each])];
  redraw(
    byId("bill"),
    bill || sheet
      ? [html("strong", {}, bill?.name ?? sheet), button("Leave it out", () => join(null, ""))]
      : [
          button("Choose the bill's file", () => billInput.click()),
          others.length > 0 &&
            choice(sheets, "", (name) => join(null, name), { "aria-label": "The bill's sheet" }),
        ],
  );
}

function freeCode() {
  const taken = new Set([...target.options].map(({ value }) => value));
  const stem = inputs.code.value.slice(0, 56);
  let number = 2;
  while (taken.has(`${stem}-${number}`)) number++;
  return `${stem}-${number}`;
}

function change(fields, other, delay = 0) {
  Object.assign(typed, fields);
  how = other;
  upload.choose({}, delay);
}

billInput.addEventListener("change", async () => {
  bill = billInput.files[0] && (await copyOf(billInput.files[0], page));
  billInput.value = "";
  upload.choose();
});
target.addEventListener("change", () =>
  change({ code: target.value || freeCode(), name: "" }, target.value ? "update" : "new"),
);
for (const [name, input] of Object.entries(inputs)) {
  // A code that is being typed must not turn into an update on the way.
  const edited = () => change({ [name]: input.value }, name === "code" ? "new" : how, 300);
  input.addEventListener("input", edited);
}
