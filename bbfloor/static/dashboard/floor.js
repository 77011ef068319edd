// The tree or the floor plan, with workers, items and buffer contents on it. It draws whatever state it is given,
// at whatever time its clock says, so it can show the past as well as the present.

import { all, svg } from "../ui/dom.js";
import { clipped, nameWidth, textWidth } from "../ui/drawing.js";
import { counted } from "../ui/figures.js";
import { patch } from "../ui/patch.js";
import { isClear, placeFor } from "../ui/spacing.js";
import { inkOn } from "./pieces.js";

const GLIDE_MS = 90; // how quickly a pin closes in on a new place
const NARROW = 480; // pixels: any less, and names would cover the tree
const FLAG = 24; // its height in pixels
const LETTERS = 13; // the height of text without its blank edges, which may touch in low rows
const flagSize = (compact) => (compact ? { height: 18, rise: 17 } : { height: FLAG, rise: 28 });
const still = matchMedia("(prefers-reduced-motion: reduce)");

export class FloorDrawing {
  #pins = new Map();
  #frameAt = 0;
  #labels = [];
  #placed = ""; // where the pins were when their flags were last placed
  #follow;

  /** `clock()` gives the time to show, in the server's seconds. `ground` is one of grounds.js. */
  constructor(container, clock, ground) {
    this.container = container;
    this.clock = clock;
    this.ground = ground;
    const frame = (at) => {
      this.#move(still.matches ? 1 : 1 - Math.exp((this.#frameAt - at) / GLIDE_MS));
      this.#frameAt = at;
      requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
    // Labels change their size when a drawing's styles arrive.
    document.head.addEventListener("load", () => this.#draw(), true);
  }

  show(outline, state) {
    this.state = state;
    if (outline === this.outline) return this.#follow?.() || this.#draw();
    this.outline = outline;
    this.map = null;
    this.#pins.clear();
    const overlay = (layer, map) => {
      const resized = map.width !== this.map?.width;
      this.map = map;
      this.brief = map.brief || map.width < NARROW;
      this.buffers = svg("g");
      this.layer = layer;
      if (resized) this.#pins.clear();
      layer.append(this.buffers, ...[...this.#pins.values()].map((pin) => pin.node));
      this.#draw();
    };
    this.#follow = this.ground(this.container, outline, overlay, () => busy(outline, this.state));
  }

  #draw() {
    if (!this.map) return;
    const { state, map, brief } = this;
    patch(
      this.buffers,
      sharing(map, Object.keys(state.buffers)).map((codes) => buffer(map, codes, state, brief)),
    );
    const old = this.#pins;
    this.#pins = new Map();
    for (const marker of markers(this.outline, state)) {
      const pin = old.get(marker.key) ?? {
        node: this.layer.appendChild(svg("g", { "data-pin": marker.key })),
      };
      old.delete(marker.key);
      const text = brief ? marker.short : marker.text;
      const width = Math.max(textWidth(text) + (brief ? 14 : 20), nameWidth(text) + 6);
      Object.assign(pin, { marker, width, shown: null });
      patch(pin.node, pinShapes(marker, text, pin.width, map.compact));
      this.#pins.set(marker.key, pin);
    }
    for (const { node } of old.values()) node.remove();
    this.#labels = labelsIn(this.container, map.compact ? LETTERS : Infinity);
    this.#placed = "";
    this.#move(0);
  }

  #move(closing) {
    const pins = [...this.#pins.values()];
    if (!pins.length || this.container.hidden) return;
    const now = this.clock();
    for (const pin of pins) {
      const place = this.map.at(pin.marker.subassembly, estimate(pin.marker.place, now));
      pin.goal = { ...pin.goal, ...place };
    }
    const places = pins.map(({ goal }) => [Math.round(goal.x), Math.round(goal.y)]).join();
    if (places !== this.#placed) this.#placeFlags(pins);
    this.#placed = places;
    const { height, rise } = flagSize(this.map.compact);
    for (const pin of pins) {
      pin.at ??= { ...pin.goal };
      const now = ["x", "y", "aside", "down"].map((key) => {
        pin.at[key] += (pin.goal[key] - pin.at[key]) * closing;
        return pin.at[key].toFixed(1);
      });
      if (pin.shown === `${now}`) continue;
      pin.shown = `${now}`;
      const [x, y, aside, down] = now;
      pin.node.setAttribute("transform", `translate(${x} ${y})`);
      pin.node.querySelector(".stem").setAttribute("x2", aside);
      pin.node.querySelector(".stem").setAttribute("y2", Number(down) + height / 2 - rise);
      pin.node.querySelector(".flag").setAttribute("transform", `translate(${aside} ${down})`);
    }
  }

  /** A flag gives way to a label if it can. If not, the label is hidden while the flag is there. */
  #placeFlags(pins) {
    const { height, rise } = flagSize(this.map.compact);
    spread(pins, this.map.width);
    const flags = [];
    for (const { goal, width } of pins) {
      const wanted = {
        x: goal.x + goal.aside,
        y: goal.y - rise,
        width: width + 1,
        height: height + 2,
      };
      const flag = placeFor(wanted, flags, this.#labels, this.map);
      goal.aside = flag.x - goal.x;
      goal.down = flag.y - wanted.y;
      flags.push(flag);
    }
    for (const label of this.#labels)
      label.node.classList.toggle("covered", !isClear(label, flags));
  }
}

/** The boxes of the labels that have room, with counts of parts first. It hides the others. */
function labelsIn(container, tallest) {
  const boxOf = (shape) => {
    const { x, y, width, height } = shape.getBBox();
    return { x: x + width / 2, y: y + height / 2, width, height: Math.min(height, tallest) };
  };
  const counts = (selector) =>
    all(container, `.contents${selector} rect`, SVGRectElement).map((shape) => ({
      ...boxOf(shape),
      node: shape.parentElement,
      vital: true,
    }));
  const texts = all(container, ".name, .labels, .note, .order:not(.crowded)", SVGTextElement).map(
    (node) => ({ ...boxOf(node), node }),
  );
  const kept = [];
  for (const label of [...counts(".lacking"), ...counts(".filled:not(.lacking)"), ...texts]) {
    const clear = isClear(label, kept);
    label.node.classList.toggle("covered", !clear);
    if (clear) kept.push(label);
  }
  return kept;
}

const WAITING = ["blocked", "unskilled", "await_step"];

/** The codes of where the work is: workers first, then missing parts, then parked items. */
function busy(outline, state) {
  const pins = markers(outline, state);
  const codes = (parked) =>
    pins.filter(({ look }) => (look === "parked") === parked).map((pin) => pin.subassembly);
  return [...codes(false), ...state.items.flatMap((item) => item.lacking), ...codes(true)];
}

const estimate = ({ position, since = 0, speed = 0, limit = position }, now) =>
  Math.min(position + Math.max(now - since, 0) * speed, limit);

/** One for each worker and each parked item. The empty-handed are shown where they are heading. */
function markers(outline, { workers, items }) {
  const where = (item) => ({ subassembly: item.subassembly, place: item });
  const start = { subassembly: outline.subassemblies[0].code, place: { position: 0 } };
  let behind = start;
  const people = workers.map(({ code, name, initials, colour, instruction: told }) => {
    const held = items.find((item) => item.holder === code);
    const item = held ?? items.find(({ id }) => id === told.item);
    behind = item ? where(item) : behind;
    const given = name.split(" ")[0];
    const alike = workers.filter((each) => each.name.split(" ")[0] === given).length > 1;
    const first = alike ? `${clipped(given, 56)} ${initials}` : clipped(given, 72);
    const status =
      told.kind === "starved" ? "starved" : WAITING.includes(told.task) ? "waits" : null;
    const walking = told.kind === "walk_back";
    return {
      ...behind,
      key: `worker ${code}`,
      title: held ? `${name} with item ${held.id}` : `${name}, empty-handed`,
      text: `${walking ? "← " : ""}${first}${held ? ` · ${held.id}` : ""}${status ? ` ${status}` : ""}`,
      short: initials,
      look: status ?? (held ? "holding" : "empty"),
      colour,
      item: held,
    };
  });
  const parked = items
    .filter((item) => item.holder == null)
    .map((item) => ({
      ...where(item),
      key: `item ${item.id}`,
      title: `Item ${item.id}, parked`,
      text: `Parked · ${item.id}`,
      short: `P${item.id}`,
      look: "parked",
      item,
    }));
  return [...parked, ...people];
}

/** Moves flags aside so that none hides another. Their stems still point to the true place. */
function spread(pins, width) {
  const rows = [];
  for (const pin of [...pins].sort((a, b) => a.goal.y - b.goal.y)) {
    if (pin.goal.y - rows.at(-1)?.at(-1).goal.y < FLAG) rows.at(-1).push(pin);
    else rows.push([pin]);
  }
  for (const row of rows) {
    row.sort((a, b) => a.goal.x - b.goal.x);
    let edge = 0;
    for (const { goal, width: size } of row) {
      goal.aside = Math.max(0, edge + size / 2 + 2 - goal.x);
      edge = goal.x + goal.aside + size / 2;
    }
    edge = width;
    for (const { goal, width: size } of row.reverse()) {
      goal.aside = Math.min(goal.aside, edge - size / 2 - 2 - goal.x);
      edge = goal.x + goal.aside - size / 2;
    }
  }
}

function pinShapes({ title, look, colour, item }, text, width, compact) {
  const { height, rise } = flagSize(compact);
  const style = colour && `--worker: ${colour}; --on-worker: ${inkOn(colour)}`;
  return svg(
    "g",
    { class: `pin ${look}${item?.lacking.length ? " lacking" : ""}`, style },
    svg("title", {}, title),
    svg("line", { class: "stem" }),
    item && svg("circle", { class: "item", r: compact ? 4.5 : 6.5 }),
    svg(
      "g",
      { class: "flag" },
      svg("rect", {
        x: -width / 2,
        y: -rise - height / 2,
        width,
        height,
        rx: item?.holder === null ? 3 : height / 2,
      }),
      svg("text", { y: 4.5 - rise }, text),
    ),
  );
}

/** The codes in groups that are drawn as one buffer, as those in a fold are. */
function sharing(map, codes) {
  const groups = new Map();
  for (const code of codes) {
    const key = map.track?.(code) ?? code;
    if (groups.has(key)) groups.get(key).push(code);
    else groups.set(key, [code]);
  }
  return [...groups.values()];
}

function buffer(map, codes, { buffers, items, stock }, brief) {
  const [code] = codes;
  const folded = codes.length > 1;
  const count = codes.reduce((sum, each) => sum + stock[each], 0);
  const { x, y } = map.buffer(code);
  const side = map.size.buffer;
  const lacking = items.some((item) => item.lacking.some((each) => codes.includes(each)));
  const labels = buffers[code].map(({ label, item }) => (item == null ? `${label} spare` : label));
  const note = (folded || !brief) && map.note?.(code);
  const total = counted(count, "part");
  const figure = count > 99 ? "99+" : `${count || (lacking ? "!" : "")}`;
  const tight = nameWidth(figure) > side - 2;
  const width = tight ? Math.max(side, nameWidth(figure, 10) + 3) : side;
  return svg(
    "g",
    {
      class: `contents${count ? " filled" : ""}${lacking ? " lacking" : ""}${folded ? " folded" : ""}`,
      "data-buffer": !folded && code,
    },
    svg(
      "title",
      {},
      folded
        ? `${codes.length} buffers: ${total}`
        : `Buffer ${code}: ${someOf(labels, labels.length, count) || "empty"}`,
    ),
    svg("rect", { x: x - width / 2, y: y - side / 2, width, height: side, rx: 4 }),
    svg("text", { class: tight ? "count tight" : "count", x, y: y + (tight ? 3.5 : 4.5) }, figure),
    note &&
      count > 0 &&
      svg(
        "text",
        { class: "labels", x: note.x, y: note.y },
        folded ? clipped(total, note.room) : fitting(labels, count, note.room),
      ),
  );
}

const someOf = (labels, shown, count) =>
  labels.slice(0, shown).join(", ") + (shown < count ? ` +${count - shown}` : "");

/** As many whole labels as fit, and how many more there are. */
function fitting(labels, count, room) {
  for (let shown = labels.length; shown > 0; shown--) {
    const text = someOf(labels, shown, count);
    if (textWidth(text) <= room) return text;
  }
  return clipped(labels.join(", "), room);
}
