// The workers in their order. The lineup is no part of a version, so it is saved by itself.

import { all, html } from "../ui/dom.js";
import { messageOf } from "../ui/http.js";
import {
  button,
  changed,
  choice,
  field,
  focusOn,
  listButtons,
  notice,
  post,
  redraw,
  refresh,
  remark,
} from "./fields.js";

const pill = ({ skill, until, expired }) =>
  html(
    "span",
    { class: expired ? "pill bad" : "pill" },
    until ? `${skill}, ${expired ? "expired after" : "until"} ${until}` : skill,
  );

export class Lineup {
  #skills = null; // by worker, on a line that needs any
  #bySpeed;
  #message = html("div", { role: "status" });
  #save = button("Save lineup", () => this.#store(), { class: "primary" });
  #sort = button("Order slowest to fastest", () => this.#use(this.#bySpeed), { class: null });

  constructor(container, crew, url, onSaved = () => {}) {
    this.container = container;
    this.crew = crew;
    this.url = url;
    this.onSaved = onSaved;
    this.workers = structuredClone(crew.lineup);
    this.draw();
  }

  get unsaved() {
    return JSON.stringify(this.workers) !== JSON.stringify(this.crew.lineup);
  }

  /** Call at each change, and again with the server's verdict. */
  update(verdict) {
    this.#bySpeed = verdict?.by_speed?.map((rank) => this.workers[rank]);
    this.#sort.disabled = !this.#bySpeed?.some((each, rank) => each !== this.workers[rank]);
    this.#save.hidden = !this.unsaved;
    if (verdict && !verdict.problems.length)
      this.#skills = verdict.skills && new Map(this.workers.map((x, n) => [x, verdict.skills[n]]));
    if (verdict && "plain" in verdict) {
      for (const node of all(document, "#plain-order")) node.hidden = !verdict.plain;
      for (const node of all(document, "#bench-order")) node.hidden = verdict.plain;
    }
    this.#drawSkills();
  }

  #drawSkills() {
    for (const link of all(document, "#to-skills")) link.hidden = !this.#skills;
    for (const [rank, node] of [...all(this.container, ".skills")].entries()) {
      const held = this.#skills?.get(this.workers[rank]);
      refresh(node, held && (held.length ? held.map(pill) : html("span", {}, "No skills")));
    }
  }

  draw() {
    const listed = new Set(this.workers.map((each) => each.code));
    const others = [...this.crew.lineup, ...this.crew.bench].filter(
      (each) => !listed.has(each.code),
    );
    const bringBack = (code) =>
      this.#use([...this.workers, { ...others.find((each) => each.code === code) }]);
    redraw(
      this.container,
      this.workers.length > 0 &&
        html(
          "div",
          { class: "entry worker heading", "aria-hidden": "true" },
          ["", "Name", "Speed"].map((text) => html("span", {}, text)),
        ),
      html(
        "ol",
        { class: "entries" },
        this.workers.map((each, rank) => this.#row(each, rank)),
      ),
      remark("workers"),
      html(
        "div",
        { class: "row" },
        button("Add a worker", () => this.#add(), {
          class: this.workers.length ? null : "primary",
          "data-focus": "add-worker",
        }),
        others.length > 0 &&
          choice(
            [
              ["", "Bring in…"],
              ...others.map((each) => [
                each.code,
                each.name ? `${each.name} (${each.code})` : each.code,
              ]),
            ],
            "",
            bringBack,
            { "aria-label": "Bring in a worker" },
          ),
        this.workers.length > 1 && this.#sort,
        this.#save,
      ),
      this.#message,
    );
    this.update();
  }

  #row(each, rank) {
    const who = `worker ${rank + 1}`;
    return html(
      "li",
      { class: "entry worker" },
      html("span", { class: "ordinal" }, rank + 1),
      field(each, "name", `workers.${rank}.name`, `Name of ${who}`, { placeholder: each.code }),
      field(each, "speed", `workers.${rank}.speed`, `Speed of ${who}`, { inputmode: "decimal" }),
      listButtons(this.workers, rank, who, () => this.draw()),
      html("div", { class: "row below muted skills" }),
    );
  }

  #add() {
    const worker = { code: "", name: `Worker ${this.workers.length + 1}`, speed: "1" };
    this.#use([...this.workers, worker]);
    focusOn(worker, "name");
  }

  #use(workers) {
    this.workers = workers;
    redraw(this.#message);
    this.draw();
    changed();
  }

  async #store() {
    // Inert, or what is typed meanwhile would be replaced by the answer.
    this.container.inert = true;
    try {
      const { crew, conflict } = await post(this.url, {
        workers: this.workers,
        seen: this.crew.lineup,
      });
      this.crew = crew;
      const adopt = () => this.#use(structuredClone(crew.lineup));
      if (conflict) return redraw(this.#message, this.#conflict(conflict, adopt));
      adopt();
      redraw(this.#message, notice("good", "The lineup is saved, and in force."));
      this.onSaved();
    } catch (error) {
      redraw(this.#message, notice("bad", `The lineup was not saved. ${messageOf(error)}`));
    } finally {
      this.container.inert = false;
    }
  }

  #conflict(text, adopt) {
    const now =
      this.crew.lineup.map((each) => `${each.name || each.code} (${each.speed})`).join(", ") ||
      "empty";
    const buttons = [
      button("Keep that one", adopt),
      button("Save mine instead", () => this.#store()),
    ];
    return notice(
      "warn",
      html("p", {}, `${text} It is now: ${now}.`),
      html("div", { class: "row" }, buttons),
    );
  }
}
