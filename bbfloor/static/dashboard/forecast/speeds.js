import { all, byId, focusedIn, html, svg } from "../../ui/dom.js";
import { amount, counted, duration, listed, percent } from "../../ui/figures.js";
import { request } from "../../ui/http.js";
import { followVersion, onChange, page, poll, say } from "./page.js";

const { outline, zone } = page;
const urls = byId("speeds").dataset;
const pace = (speed) => speed.toFixed(2);

function show(report) {
  followVersion(report.version);
  const { learning, workers, computed_at: at, timings } = report;
  say(
    "age",
    at &&
      `Taps up to ${new Date(at).toLocaleString("en-GB", { timeZone: zone, weekday: "short", hour: "2-digit", minute: "2-digit" })}`,
  );
  say("empty", emptiness(report));
  say(
    "evidence",
    timings > 0 &&
      `From ${counted(timings, "recent timing")}. Another ${report.left_out} were left out.`,
  );
  byId("standards-card").hidden = !timings;
  showWorkers(workers);
  showLineup(
    report.lineup,
    Object.fromEntries(workers.map((worker) => [worker.code, worker.name])),
    workers.some((worker) => worker.confounded),
  );
  showStandards(report.standards);
  return learning && !at ? 1 : 5;
}

function emptiness({ learning, workers, computed_at: at }) {
  if (!learning) return "This site has turned off speed learning, or figures for each person.";
  if (!workers.length) return "Nobody is in the lineup.";
  if (!at) return "Reading the log.";
  return (
    !workers.some((worker) => worker.estimate) &&
    "Too few taps so far. Speeds appear once the line has built a few items."
  );
}

const showWorkers = onChange((workers) => {
  const ends = workers.flatMap(({ stored, estimate }) =>
    estimate ? [stored, estimate.low, estimate.high] : [stored],
  );
  const [low, high] = [Math.min(...ends) * 0.95, Math.max(...ends) * 1.05];
  const x = (speed) => `${(100 * (speed - low)) / (high - low)}%`;
  const focused = focusedIn(byId("workers"))?.dataset.worker;
  byId("workers").replaceChildren(...workers.map((worker) => workerRow(worker, x)));
  all(byId("workers"), "button")
    .find((button) => button.dataset.worker === focused)
    ?.focus();
});

function workerRow(worker, x) {
  const { code, name, stored, estimate } = worker;
  return html(
    "li",
    { "data-code": code },
    html(
      "div",
      {},
      html("strong", {}, name),
      html(
        "div",
        { class: "caption" },
        `stored ${pace(stored)}${worker.in_lineup ? "" : ", not in the lineup"}`,
      ),
    ),
    svg(
      "svg",
      { class: "interval", "aria-hidden": "true" },
      svg("line", { class: "scale", x1: 0, x2: "100%", y1: 14, y2: 14 }),
      estimate &&
        svg("line", { class: "range", x1: x(estimate.low), x2: x(estimate.high), y1: 14, y2: 14 }),
      estimate && svg("circle", { cx: x(estimate.speed), cy: 14, r: 5 }),
      svg("line", { class: "stored", x1: x(stored), x2: x(stored), y1: 2, y2: 26 }),
    ),
    html(
      "div",
      { class: "measured number" },
      estimate && [
        html("strong", {}, pace(estimate.speed)),
        html("div", { class: "caption" }, `${pace(estimate.low)} to ${pace(estimate.high)}`),
      ],
    ),
    html("div", { class: "verdict" }, verdict(worker)),
    estimate?.trend?.improving && html("p", { class: "caveat" }, progress(worker)),
    worker.confounded && html("p", { class: "caveat caption" }, caveat(worker)),
  );
}

function verdict({ code, name, stored, estimate, suggested }) {
  if (!suggested) {
    const agrees = estimate && estimate.low <= stored && stored <= estimate.high;
    const words = agrees ? "No clear change" : estimate ? "Not sure yet" : "Too few taps";
    return html("span", { class: "caption" }, words);
  }
  const onclick = () =>
    accept(
      urls.accept,
      { worker: code, speed: suggested },
      `${name} now has a stored speed of ${pace(suggested)}.`,
    );
  return html(
    "button",
    {
      class: "small",
      "data-worker": code,
      "aria-label": `Accept ${pace(suggested)} for ${name}`,
      onclick,
    },
    `Accept ${pace(suggested)}`,
  );
}

function progress({ name, estimate: { speed, trend } }) {
  const [[, share]] = trend.past;
  return `${name} is still getting faster: from about ${pace(speed * share)} in the earliest of these taps to ${pace(speed)} now. The forecast expects some more of that.`;
}

function caveat({ name, estimate: { own_steps: steps, own_share: share } }) {
  const names = steps.map((step) => outline.steps[step].name);
  const which = listed(
    names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more steps`] : names,
  );
  return `Only ${name} does ${which} (${percent(share)} of their work). There, their speed cannot be told apart from a generous or tight standard.`;
}

const showLineup = onChange((lineup, names, confounded) => {
  byId("lineup").hidden = !lineup;
  if (!lineup) return;
  const { workers, items_per_hour: then, present_items_per_hour: now } = lineup;
  const order = workers.map((code) => names[code]).join(" → ");
  const onclick = () => accept(urls.acceptLineup, { workers }, `The lineup is now ${order}.`);
  byId("lineup").replaceChildren(
    html("h2", {}, `Suggested lineup: ${order}`),
    html(
      "p",
      {},
      `A faster worker stands behind a slower one. This order should make about ${percent(then / now - 1)} more: ${amount(then)} items an hour instead of ${amount(now)}.`,
    ),
    html(
      "p",
      { class: "caption" },
      confounded && "The gain holds only if the standards are even along the route. ",
      "Accepting also stores the measured speeds. The line does not stop.",
    ),
    html("button", { class: "primary", onclick }, "Accept lineup"),
  );
});

const showStandards = onChange((standards) => {
  byId("no-standards").hidden = standards.length > 0;
  byId("standards-table").hidden = !standards.length;
  byId("standards").replaceChildren(...standards.map(standardRow));
});

function standardRow({ steps, standard, observed, timings, workers, after_gap: afterGap }) {
  const first = outline.steps[steps[0]];
  const whole = outline.subassemblies.find((each) => each.code === first.subassembly).name;
  const who =
    workers > 1
      ? `the same for all ${workers} workers`
      : "by one worker, so it may be their way of doing it";
  const walk =
    afterGap && observed > standard ? " It may include the walk to this subassembly." : "";
  return html(
    "tr",
    {},
    html(
      "td",
      {},
      html("strong", {}, steps.length > 1 ? `All of ${whole}` : `${whole}: ${first.name}`),
      html("div", { class: "caption" }, `${counted(timings, "timing")}, ${who}.${walk}`),
    ),
    html("td", { class: "number" }, duration(standard)),
    html("td", { class: "number" }, duration(observed)),
  );
}

let accepting = false;

async function accept(url, body, done) {
  if (accepting) return;
  accepting = true;
  const error = await request(url, { method: "POST", body }).then(
    () => null,
    (error) => error,
  );
  say(
    "outcome",
    !error ? done : error.status ? error.message : "The server cannot be reached. Try again.",
  );
  byId("outcome").className = `notice ${error ? "bad" : "good"}`;
  byId("outcome").focus();
  await refresh();
  accepting = false;
}

const refresh = poll(urls.url, show);
