// The tree as a list, and the subassembly that is chosen in it.

import { byId, html } from "../ui/dom.js";
import { counted } from "../ui/figures.js";
import { newId } from "../ui/http.js";
import { drawTree } from "../ui/tree.js";
import { indent, indented, matches, titleOf, under } from "./branches.js";
import { button, changed, choice, field, focusOn, labelled, redraw, refresh } from "./fields.js";
import { components, newStep, Steps } from "./steps.js";

export const productOf = ({ subassemblies }) => subassemblies.find((each) => each.feeds == null);

export function addSubassembly({ subassemblies, route }, feeds) {
  const codes = new Set(subassemblies.map((each) => each.code));
  let number = 1;
  while (codes.has(`S${number}`)) number++;
  const each = {
    key: newId(),
    code: `S${number}`,
    steps: [newStep()],
    feeds,
    name: "",
    quantity: "1",
    start: null,
    end: null,
    components: [],
  };
  subassemblies.push(each);
  route.splice(feeds ? route.indexOf(feeds) : route.length, 0, each.key);
  return each;
}

export class Shaping {
  #verdict = { problems: [], outline: null, route: [] };
  #steps;
  #own = html("details");
  #find = byId("find", HTMLInputElement);

  constructor(draft, pictures) {
    this.draft = draft;
    this.pictures = pictures;
    this.#find.addEventListener("input", () => this.#drawList());
    byId("add").addEventListener("click", () => this.#add(productOf(draft.document)?.key ?? null));
  }

  draw() {
    this.#drawList();
    this.#drawChosen();
  }

  /** For the grid, which has fields at the same places, and changes their steps. */
  clear() {
    this.#steps = null;
    redraw(byId("chosen"));
  }

  update(verdict) {
    this.#verdict = verdict;
    this.#drawList();
  }

  /** Shows the field at a place, given as the parts of its name. */
  reveal([key, part, index, inner]) {
    this.#select(key);
    if (part === "components") this.#own.open = true;
    if (part === "steps" && index)
      this.#steps.reveal(Number(index), ["text", "picture", "components", "skill"].includes(inner));
    byId("branches").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  #select(key) {
    this.draft.selectedKey = key;
    this.draw();
  }

  #drawList() {
    const { document, selected } = this.draft;
    const troubled = new Set(this.#verdict.problems.map((each) => each.place.split(".")[0]));
    const rows = indented(document.subassemblies, "key").filter(({ each }) =>
      matches(each, this.#find.value),
    );
    const flag = (each) =>
      troubled.has(each.key)
        ? html("span", { class: "pill bad" }, "Problem")
        : each.steps.some((step) => step.estimated) &&
          html("span", { class: "estimated", title: "Has estimated times" }, "≈");
    const row = ({ each, depth }) =>
      html(
        "li",
        {},
        button(
          [html("span", { class: "title" }, titleOf(each)), flag(each)],
          () => this.#select(each.key),
          {
            class: "branch",
            style: indent(depth),
            title: `${each.code} ${each.name}`,
            "aria-current": each === selected && "true",
            "data-focus": each.key,
          },
        ),
      );
    refresh(
      byId("branches"),
      rows.length ? rows.map(row) : html("li", { class: "empty" }, "Nothing matches."),
    );
    this.#find.hidden = document.subassemblies.length < 9 && !this.#find.value;
    const { outline, route } = this.#verdict;
    if (!outline) return;
    const codes = outline.subassemblies.map((each) => each.code);
    drawTree(byId("tree"), outline, {
      selected: codes[route.indexOf(selected.key)],
      select: (code) => this.#select(route[codes.indexOf(code)]),
    });
  }

  #drawChosen() {
    const each = this.draft.selected;
    if (!each)
      return redraw(byId("chosen"), html("p", { class: "empty" }, "Add a subassembly to begin."));
    const inputs = this.draft.document.subassemblies.filter((other) => other.feeds === each.key);
    const isRoot = each.feeds == null;
    if (this.#steps?.subassembly !== each) this.#steps = new Steps(each, this.pictures, this.draft);
    this.#own = html("details");
    const drawOwn = () =>
      redraw(
        this.#own,
        html("summary", {}, `Components of the whole subassembly (${each.components.length})`),
        this.#own.open && components(each, each.key, drawOwn),
      );
    this.#own.addEventListener("toggle", drawOwn);
    drawOwn();
    redraw(
      byId("chosen"),
      html(
        "div",
        { class: "facts" },
        field(each, "name", `${each.key}.name`, "Name", { shown: true, placeholder: each.code }),
        field(each, "code", `${each.key}.code`, "Code", { shown: true }),
        this.#feeds(each),
        field(each, "quantity", `${each.key}.quantity`, "Pieces", {
          shown: true,
          inputmode: "decimal",
          title: "For each piece of what it feeds",
        }),
      ),
      this.#steps.element,
      this.#own,
      html(
        "div",
        { class: "row footer" },
        button("Add one that feeds this", () => this.#add(each.key)),
        isRoot && button("Add one after this", () => this.#add(null, each)),
        (!isRoot || inputs.length === 1) &&
          button("Delete", () => this.#remove(each, inputs), {
            class: "small danger",
            title: inputs.length ? `Its ${counted(inputs.length, "input")} will stay.` : null,
          }),
      ),
    );
  }

  #feeds(each) {
    const rows = indented(this.draft.document.subassemblies, "key");
    const own = new Set([
      each,
      ...under(
        rows,
        rows.findIndex((row) => row.each === each),
      ).map((row) => row.each),
    ]);
    const options = rows
      .filter((row) => !own.has(row.each) || row.each.key === each.feeds)
      .map((row) => [row.each.key, titleOf(row.each)]);
    if (each.feeds == null || rows.every((row) => row.each.feeds != null))
      options.unshift(["", "Nothing: it is the product"]);
    const move = (key) => {
      each.feeds = key || null;
      this.#drawList();
      changed();
    };
    return html(
      "div",
      { class: "field" },
      labelled("Feeds", choice(options, each.feeds ?? "", move, { "aria-label": "Feeds" })),
    );
  }

  #add(feeds, oldRoot) {
    const each = addSubassembly(this.draft.document, feeds);
    if (oldRoot) oldRoot.feeds = each.key;
    this.#find.value = "";
    this.#select(each.key);
    focusOn(each, "name");
    changed();
  }

  #remove(each, inputs) {
    const { document } = this.draft;
    for (const input of inputs) input.feeds = each.feeds;
    document.subassemblies = document.subassemblies.filter((other) => other !== each);
    document.route = document.route.filter((key) => key !== each.key);
    document.distances = document.distances.filter(
      ({ after, before }) => after !== each.key && before !== each.key,
    );
    this.#select(each.feeds ?? inputs[0].key);
    focusOn(this.draft.selected, "name");
    changed();
  }
}
