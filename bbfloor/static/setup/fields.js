// Inputs that write straight into the object that they show, and the problems under them.

import { all, focusedIn, html } from "../ui/dom.js";
import { request } from "../ui/http.js";

const listeners = [];
const ids = new WeakMap();
let lastId = 0;
let verdict = { problems: [], seconds_read: {}, skills_read: {} };

export const onChange = (listener) => listeners.push(listener);

export function changed() {
  for (const listener of listeners) listener();
}

/** Names a control by the thing that it belongs to, so that focus follows that thing. */
export function focusId(owner, part) {
  if (!ids.has(owner)) ids.set(owner, ++lastId);
  return `${ids.get(owner)}.${part}`;
}

/** Moves the focus to a control, if it is on the page, so that typing replaces its text. */
export function enter(selector) {
  const [control] = all(document, selector);
  control?.focus();
  if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement)
    control.select();
}

export const focusOn = (owner, part) => enter(`[data-focus="${focusId(owner, part)}"]`);

/** Replaces a container's content, and keeps the focus. */
export function redraw(container, ...children) {
  const focused = focusedIn(container)?.dataset.focus;
  container.replaceChildren(...children.flat(Infinity).filter(Boolean));
  if (focused) container.querySelector(`[data-focus="${CSS.escape(focused)}"]`)?.focus();
  showVerdict(verdict, container);
}

/** As `redraw`, but an unchanged list stays, so that a click that has begun on it is not lost. */
export function refresh(container, ...children) {
  const [old, now] = [container.children, children.flat(Infinity).filter(Boolean)];
  if (now.length !== old.length || now.some((node, n) => !node.isEqualNode(old[n])))
    redraw(container, now);
}

/**
 * `place` is what the server calls the field. Its label is hidden unless `shown`.
 * @param {{tag?: "input" | "textarea", onEdit?: () => void, [other: string]: unknown}} options
 */
export function field(owner, name, place, label, options = {}) {
  const { tag = "input", shown, help, onEdit, ...attributes } = options;
  const control = html(tag, {
    "aria-label": label,
    "aria-describedby": `about-${place}`,
    autocomplete: "off",
    "data-place": place,
    "data-focus": focusId(owner, name),
    ...attributes,
    oninput() {
      owner[name] = control.value;
      onEdit?.();
      changed();
    },
  });
  control.value = owner[name];
  return html(
    "div",
    { class: `field ${name}` },
    shown ? labelled(label, control) : control,
    help && html("p", { class: "helptext" }, help),
    remark(place),
  );
}

export const labelled = (label, control) =>
  html("label", { class: "labelled" }, html("span", {}, label), control);

export const remark = (place) =>
  html("p", { class: "remark", id: `about-${place}`, "data-about": place });

/** `options` are [value, text] pairs. */
export function choice(options, value, chosen, attributes = {}) {
  const entries = options.map(([each, text]) =>
    html("option", { value: each, selected: each === value }, text),
  );
  return html(
    "select",
    { ...attributes, onchange: (event) => chosen(event.target.value) },
    entries,
  );
}

export const button = (text, onclick, attributes = {}) =>
  html("button", { type: "button", class: "small", ...attributes, onclick }, text);

export const iconButton = (sign, label, onclick, attributes = {}) =>
  button(sign, onclick, { class: "icon", "aria-label": label, title: label, ...attributes });

/** Earlier, later and remove, for one entry of a list. */
export function listButtons(list, index, name, draw, { movable = true, keepOne = false } = {}) {
  const entry = list[index];
  const act = (to) => () => {
    list.splice(index, 1);
    if (to != null) list.splice(to, 0, entry);
    changed();
    draw();
    if (to == null && list.length) focusOn(list[Math.min(index, list.length - 1)], "remove");
  };
  // Not `disabled`, which would drop the focus at the end of the list.
  const move = (sign, word, to) => {
    const stuck = !(to in list);
    return iconButton(sign, `Move ${name} ${word}`, stuck ? () => {} : act(to), {
      "aria-disabled": String(stuck),
      "data-focus": focusId(entry, word),
    });
  };
  return html(
    "div",
    { class: "buttons" },
    movable && [move("↑", "earlier", index - 1), move("↓", "later", index + 1)],
    iconButton("×", `Remove ${name}`, act(null), {
      disabled: keepOne && list.length === 1,
      "data-focus": focusId(entry, "remove"),
    }),
  );
}

/** Puts the server's problems, and how it read times and skills, under the fields that they are about. */
export function showVerdict(latest, within = document) {
  verdict = latest;
  const problems = new Map(verdict.problems.map((each) => [each.place, each.text]));
  for (const node of all(within, "[data-about]")) {
    const place = node.dataset.about;
    const seconds = verdict.seconds_read[place];
    const read = seconds == null ? verdict.skills_read?.[place] : `${seconds} s`;
    const text = problems.get(place) ?? (read ? `= ${read}` : "");
    if (node.textContent !== text) node.textContent = text;
    node.classList.toggle("wrong", problems.has(place));
  }
  for (const node of all(within, "[data-place]"))
    node.ariaInvalid = problems.has(node.dataset.place) ? "true" : null;
}

export const notice = (tone, ...children) => html("div", { class: `notice ${tone}` }, children);

/** A notice that stays until it is closed. */
export function report(container, tone, content, closed = () => {}) {
  const close = () => {
    redraw(container);
    closed();
  };
  redraw(
    container,
    notice(`report ${tone}`, html("div", {}, content), iconButton("×", "Close this note", close)),
  );
}

/** Fails with a sentence for people, whatever went wrong. */
export async function post(url, body) {
  const answer = await request(url, { method: "POST", body }).catch((error) => {
    throw error.status ? error : new Error("The server cannot be reached.");
  });
  if (answer === null)
    throw new Error("You are signed out. Sign in again in another tab, then try again.");
  return answer;
}

/**
 * Returns a function to call on each change. It asks once typing pauses, one question at a time,
 * and shows only an answer that no later change has outdated.
 */
export function asking(ask, show, fail) {
  let [timer, busy, stale] = [0, false, false];
  async function run() {
    if (busy) return;
    [busy, stale] = [true, false];
    const outcome = await ask().then(
      (answer) => () => show(answer),
      (error) => () => fail(error),
    );
    busy = false;
    if (stale) again();
    else outcome();
  }
  function again(delay = 250) {
    stale = true;
    clearTimeout(timer);
    timer = setTimeout(run, delay);
  }
  return again;
}
