// The editor: its panes, the server's verdict beside them, and saving.

import { all, byId, html, pageData } from "../ui/dom.js";
import { counted } from "../ui/figures.js";
import { messageOf } from "../ui/http.js";
import { suggestSkills } from "./benches.js";
import { titleOf } from "./branches.js";
import { Draft } from "./draft.js";
import { Dropping } from "./dropping.js";
import {
  asking,
  button,
  changed,
  enter,
  notice,
  onChange,
  post,
  redraw,
  refresh,
  showVerdict,
} from "./fields.js";
import { Grid } from "./grid.js";
import { Lineup } from "./lineup.js";
import { drawOptions } from "./options.js";
import { Pasting } from "./pasting.js";
import { Pictures } from "./pictures.js";
import { Placing } from "./placing.js";
import { drawOutlook } from "./prediction.js";
import { Routing } from "./routing.js";
import { Shaping } from "./shaping.js";

const LISTED = 12; // problems

const page = pageData("page");
const draft = new Draft(page);
const pictures = new Pictures(page);
const shaping = new Shaping(draft, pictures);
const grid = new Grid(draft, pictures);
const pasting = new Pasting(draft, grid, pictures, renew);
const dropping = new Dropping(draft, pictures, () => show("steps"), renew);
const placing = new Placing(draft);
const routing = new Routing(draft, () => placing.drawPlan());
const lineup = new Lineup(byId("workers"), page.crew, page.urls.lineup);
const panes = {
  tree: () => shaping.draw(),
  steps() {
    shaping.clear();
    for (const each of [grid, pasting, dropping]) each.draw();
  },
  floor() {
    placing.draw();
    routing.draw();
  },
  lineup: () => lineup.draw(),
  options() {
    shaping.clear(); // its steps show the line's defaults
    drawOptions(draft.document);
  },
};
let pane;
let lastEstimate;
let leaving = false;

function show(name) {
  pane = Object.hasOwn(panes, name) ? name : "tree";
  history.replaceState(null, "", `#/${pane}`); // `#tree` would scroll to the element of that name
  for (const tab of all(document, "[data-pane]")) {
    tab.ariaPressed = String(tab.dataset.pane === pane);
    byId(`${tab.dataset.pane}-pane`).hidden = tab.dataset.pane !== pane;
  }
  if (pane !== "steps") grid.clear();
  panes[pane]();
}

/** For steps that have changed in place, which the tree's pane would not notice. */
function renew() {
  shaping.clear();
  show(pane);
}

function reveal(place) {
  const parts = place.split(".");
  if (pane === "steps" && grid.reveal(parts)) return;
  show({ line: "options", workers: "lineup", distances: "floor" }[parts[0]]);
  if (pane === "tree") shaping.reveal(parts);
  if (pane === "floor") routing.revealDistance(Number(parts[1]));
  // A frame later, when what was folded away has been drawn.
  requestAnimationFrame(() => enter(`[data-place="${place}"]`));
}

function nameOf(place) {
  const [first, part, index] = place.split(".");
  const pane = { line: "Options", workers: "Lineup", distances: "Distances" }[first];
  return (
    pane ??
    titleOf(draft.find(first)) + (part === "steps" && index ? `, step ${Number(index) + 1}` : "")
  );
}

function drawProblems(problems) {
  const entry = ({ place, text }) =>
    html(
      "li",
      {},
      place && [button(nameOf(place), () => reveal(place), { class: "link" }), ": "],
      text,
    );
  byId("problems").hidden = !problems.length;
  refresh(
    byId("problems"),
    html("h2", {}, counted(problems.length, "problem")),
    html(
      "ul",
      {},
      problems.slice(0, LISTED).map(entry),
      problems.length > LISTED && html("li", {}, "and more"),
    ),
  );
}

function drawEstimates() {
  const estimates = () =>
    draft.document.route.flatMap((key) =>
      draft.find(key).steps.flatMap((step, n) => (step.estimated ? `${key}.steps.${n}.time` : [])),
    );
  const count = estimates().length;
  const next = () => {
    const places = estimates();
    lastEstimate = places[(places.indexOf(lastEstimate) + 1) % places.length];
    if (lastEstimate) reveal(lastEstimate);
  };
  byId("estimates").hidden = !count;
  refresh(
    byId("estimates"),
    html(
      "p",
      {},
      `${counted(count, "time is an estimate", "times are estimates")}, so the rate is one too.`,
    ),
    button("Go to the next estimate", next, { "data-focus": "next" }),
  );
}

function drawStatus() {
  const { unsaved, unpublished } = draft;
  const [tone, text] = unsaved
    ? ["warn", "Unsaved changes"]
    : lineup.unsaved
      ? ["warn", "Lineup not saved"]
      : unpublished
        ? ["", "Saved, not published"]
        : ["good", "Published"];
  Object.assign(byId("status"), { className: `pill ${tone}`, textContent: text });
  byId("save", HTMLButtonElement).disabled = !unsaved;
  byId("undo", HTMLButtonElement).disabled = !draft.canUndo;
  byId("review", HTMLButtonElement).disabled = !unsaved && !unpublished;
}

const check = asking(
  () => {
    draft.remember();
    return post(page.urls.check, { document: draft.document, workers: lineup.workers });
  },
  (verdict) => {
    if (verdict.route && draft.mendRoute(verdict.route)) {
      routing.mended();
      if (pane === "floor" || pane === "steps") show(pane);
    }
    if (pictures.learn(verdict.uploaded)) renew();
    showVerdict(verdict);
    suggestSkills(draft.document, page.skills);
    for (const each of [shaping, grid, routing, lineup]) each.update(verdict);
    drawOutlook(byId("outlook"), verdict, lineup.workers);
    drawProblems(verdict.problems);
    drawEstimates();
    drawStatus();
  },
  (error) => drawProblems([{ text: `The line could not be checked. ${error.message}` }]),
);

function tell(tone, text, ...buttons) {
  redraw(
    byId("banner"),
    text &&
      notice(
        tone,
        html(
          "div",
          { class: "row spread" },
          html("span", {}, text),
          html("span", { class: "row" }, buttons),
        ),
      ),
  );
}

/** Calls `then` once the draft is safe on the server. */
async function save(then = () => {}, overrule = "") {
  if (byId("toolbar").ariaBusy) return;
  byId("toolbar").ariaBusy = "true";
  try {
    const mine = draft.document;
    const theirs = draft.unsaved && (await draft.save(overrule));
    tell();
    if (theirs) return askAbout(theirs, then);
    if (draft.document !== mine) {
      tell("good", "Saved, together with the changes that someone else made meanwhile.");
      show(pane);
      changed();
    }
    drawStatus();
    then();
  } catch (error) {
    tell("bad", `Not saved. ${messageOf(error)}`);
  } finally {
    byId("toolbar").ariaBusy = null;
  }
}

function askAbout({ conflict, revision, clashes }, then) {
  const replace = () => {
    if (!clashes) draft.revision = revision;
    save(then, revision);
  };
  const reload = () => {
    draft.forgetBackup();
    leaving = true;
    location.reload();
  };
  const look = html("a", { href: page.urls.versions, target: "_blank" }, "See their changes");
  tell(
    "bad",
    [`Not saved. ${conflict}`, clashes?.map((each) => html("div", {}, each))],
    look,
    button("Drop mine, load theirs", reload),
    button(clashes ? "Use mine for these" : "Replace theirs with mine", replace),
  );
}

function offer(leftOver) {
  const answer = (act) => () => {
    act();
    tell();
    show(pane);
    changed();
  };
  const restore = button(
    "Restore them",
    answer(() => Object.assign(draft, leftOver)),
  );
  tell(
    "warn",
    "You left changes unsaved last time.",
    restore,
    button(
      "Drop them",
      answer(() => draft.forgetBackup()),
    ),
  );
}

onChange(() => {
  lineup.update();
  drawStatus();
  check();
});
for (const tab of all(document, "[data-pane]"))
  tab.addEventListener("click", () => show(tab.dataset.pane));
// Before the click acts, so that undo takes back that action and not the typing before it.
addEventListener("click", () => draft.remember(), { capture: true });
byId("save").addEventListener("click", () => save());
byId("review").addEventListener("click", () => save(() => location.assign(page.urls.versions)));
byId("undo").addEventListener("click", () => {
  draft.undo();
  show(pane);
  changed();
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  save();
});
addEventListener("beforeunload", (event) => {
  if (leaving) return;
  draft.remember();
  if (draft.unsaved || lineup.unsaved || dropping.busy) event.preventDefault();
});

show(location.hash.replace(/^#\/?/, ""));
drawStatus();
const leftOver = draft.leftOver();
if (leftOver) offer(leftOver);
check(0);
