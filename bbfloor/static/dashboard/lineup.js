// Choosing a whole lineup: a new order, or the next shift's crew.

import { html } from "../ui/dom.js";
import { amount, listed } from "../ui/figures.js";
import { ask, choice, hint } from "./dialog.js";

const bySpeed = (a, b) => a.pace - b.pace;
const neededOn = ({ steps }) => [...new Set(steps.map(({ skill }) => skill).filter(Boolean))];

/** Which of the line's skills someone has today. Empty on a line that needs none. */
export function skillWords(outline, { skills }) {
  if (!skills || !neededOn(outline).length) return "";
  return skills.length ? `skills: ${skills.join("; ")}` : "no skills for this line";
}

/** Empty if nobody is ticked, which ends the shift. */
function lackWords(outline, crew) {
  const lacked = neededOn(outline).filter((x) => !crew.some(({ skills }) => skills?.includes(x)));
  if (!crew.length || !lacked.length) return "";
  const names = listed(lacked.map((skill) => `“${skill}”`));
  return `Nobody who is ticked has the ${lacked.length > 1 ? "skills" : "skill"} ${names}, so this crew cannot finish an item.`;
}

export const lineupHandlers = (line) => ({
  lineup() {
    const { workers } = line.state;
    const people = own(line);
    const present = workers.map(
      ({ code, name }) => people.find((each) => each.code === code) ?? { code, name, pace: 0 },
    );
    askLineup(line, [...present, ...people.filter((each) => !present.includes(each))], present, {
      title: "New lineup",
      advice:
        "Tick who works, first to last. Whoever moves or leaves parks their item, and the line keeps running.",
      confirm: "Set the lineup",
    });
  },
  shift: () =>
    askLineup(line, own(line), [], {
      title: "Change of shift",
      advice:
        "Tick who works next. Everyone else leaves now, and their items stay parked for the new crew. Tick nobody to end the shift.",
      confirm: "Change the shift",
    }),
});

const own = (line) => line.details.people.filter((each) => each.own).sort(bySpeed);

function askLineup(line, people, ticked, { title, advice, confirm }) {
  const rows = new Map(
    people.map((each) => [each, row(each, ticked.includes(each), skillWords(line.outline, each))]),
  );
  const warning = html("p", { class: "notice warn", role: "status" });
  const warn = () => {
    const crew = people.filter((each) => rows.get(each).querySelector(":checked"));
    warning.textContent = lackWords(line.outline, crew);
    warning.hidden = !warning.textContent;
  };
  warn();
  const list = html("ol", { class: "rows choices", onchange: warn }, [...rows.values()]);
  const sort = () => list.append(...[...people].sort(bySpeed).map((person) => rows.get(person)));
  ask({
    title,
    body: [
      hint(advice),
      list,
      warning,
      html(
        "div",
        {},
        html(
          "button",
          { type: "button", class: "small", onclick: sort },
          "Order from slowest to fastest",
        ),
      ),
    ],
    confirm,
    submit: (form) => line.act({ action: "lineup", workers: form.getAll("worker") }),
  });
}

function row({ code, name, speed }, checked, skills) {
  const mover = (arrow, way, onclick) =>
    html(
      "button",
      { type: "button", class: "small", "aria-label": `Move ${name} ${way}`, onclick },
      arrow,
    );
  // The neighbour is the one that moves, so the pressed button keeps the focus.
  const item = html(
    "li",
    {},
    html(
      "div",
      { class: "grow" },
      choice({ type: "checkbox", name: "worker", value: code, checked }, name),
      skills && html("div", { class: "caption" }, skills),
    ),
    speed && html("span", { class: "caption" }, `speed ${amount(speed)}`),
    mover("↑", "earlier", () => item.previousSibling && item.after(item.previousSibling)),
    mover("↓", "later", () => item.nextSibling && item.before(item.nextSibling)),
  );
  return item;
}
