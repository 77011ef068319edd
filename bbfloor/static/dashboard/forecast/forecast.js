import { drawChart } from "../../ui/chart.js";
import { byId, html, svg } from "../../ui/dom.js";
import { counted, duration, listed, percent, whole } from "../../ui/figures.js";
import { HttpError, request } from "../../ui/http.js";
import { drawStrip } from "../../ui/strip.js";
import { followVersion, onChange, page, poll, say } from "./page.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

const { outline, zone } = page;
const inZone = (time, format) =>
  new Date(time).toLocaleString("en-GB", { timeZone: zone, ...format });

function clock(time, now) {
  const today = inZone(time, { dateStyle: "short" }) === inZone(now, { dateStyle: "short" });
  return inZone(time, { weekday: today ? undefined : "short", hour: "2-digit", minute: "2-digit" });
}

function show({ forecast, names }) {
  if (!forecast) return 1;
  followVersion(forecast.version);
  const { age_seconds: age, updating, stale, ...result } = forecast;
  say(
    "age",
    stale
      ? `Out of date: ${duration(age)} old`
      : updating
        ? "Updating"
        : age < 3
          ? "Just now"
          : `${duration(Math.round(age))} ago`,
  );
  byId("age").classList.toggle("warn", stale);
  byId("forecast").classList.toggle("stale", stale);
  showNotes(stale, result.items && !result.running, result.idle, result.stop_at !== null);
  showResult(result, names);
  return updating && !stale ? 0.5 : 2;
}

const showNotes = onChange((stale, paused, idle, stops) => {
  const notes = [
    stale && [
      "warn",
      "This forecast is out of date. If a new one does not come soon, ask an admin to check the Celery worker.",
    ],
    paused && ["info", "The line is not running. The forecast takes it to start now."],
    idle && ["warn", "Nobody has tapped for a long time. The forecast takes work to start now."],
    stops && ["info", "A stop is planned, and the forecast goes no further."],
  ];
  byId("notes").replaceChildren(
    ...notes.filter(Boolean).map(([tone, text]) => html("p", { class: `notice ${tone}` }, text)),
  );
});

const showResult = onChange((forecast, names) => {
  const { items, handoffs, horizon, version } = forecast;
  const why = forecast.workers.length ? "The lineup lacks a skill" : "Nobody is in the lineup";
  say("empty", !items && `${why}, so there is nothing to forecast.`);
  byId("heading").textContent = `Items by ${clock(horizon.until, forecast.computed_at)}`;
  byId("clear").hidden = horizon.source !== "supervisor";
  byId("fan").hidden = byId("basis-card").hidden = !items;
  byId("handoffs-card").hidden = !handoffs.some(Boolean) || version !== page.version;
  byId("figures").replaceChildren(...(items ? figures(forecast) : []));
  if (!items) return;
  drawFan(forecast);
  drawHandoffs(
    handoffs,
    forecast.workers.map((code) => (Object.hasOwn(names, code) ? names[code] : code)),
  );
  byId("basis").replaceChildren(
    ...facts(forecast.basis).flatMap(([term, text]) => [
      html("dt", {}, term),
      html("dd", {}, text),
    ]),
  );
});

function figures({ items, horizon, made, target_chance: chance, computed_at: now }) {
  const figure = (id, value, caption) =>
    html(
      "div",
      { id },
      html("div", { class: "figure" }, value),
      html("div", { class: "caption" }, caption),
    );
  return [
    figure("expected", whole(items.p50), "items expected"),
    figure("range", `${whole(items.p10)}–${whole(items.p90)}`, "items, likely range"),
    chance !== null &&
      figure(
        "chance",
        made >= horizon.target ? "Met" : odds(chance),
        `${made >= horizon.target ? "the target of" : "chance of"} ${counted(horizon.target, "item")}`,
      ),
    horizon.source !== "default" &&
      figure("made", whole(made), `items made since ${clock(horizon.since, now)}`),
  ].filter(Boolean);
}

// Some hundreds of runs cannot tell one chance in a thousand from none.
const odds = (chance) =>
  chance < 0.01 ? "Under 1%" : chance > 0.99 ? "Over 99%" : percent(chance);

let chartTime; // a chart keeps the format that it was first given

function drawFan({ fan, items, horizon: { target } }) {
  const column = (name) => fan.map((point) => point[name]);
  // Hours on the plant's clock, which need not be this device's.
  const origin = Math.floor(Date.parse(fan[0].at) / DAY) * DAY;
  const hours = column("at").map((at) => (Date.parse(at) - origin) / HOUR);
  chartTime = (hour) =>
    clock(origin + hour * HOUR, hours.at(-1) - hours[0] > 20 ? 0 : origin + hour * HOUR);
  drawChart(byId("fan"), {
    label: `Items over time, ending between ${items.p10} and ${items.p90}`,
    height: 280,
    x: { values: hours, format: (hour) => chartTime(hour) },
    y: { label: "Items", whole: true, format: whole, range: [0, null] },
    series: [
      {
        label: "Likely range",
        kind: "band",
        low: column("p10"),
        high: column("p90"),
        colour: 0,
      },
      { label: "Expected", values: column("p50"), colour: 0 },
      target !== null && {
        label: "Target",
        values: fan.map(() => target),
        colour: 1,
        dashed: true,
      },
    ].filter(Boolean),
  });
}

function drawHandoffs(handoffs, names) {
  const share = (position) => percent(position / outline.work);
  const seen = handoffs.filter(Boolean);
  drawStrip(byId("strip"), outline, {
    marks: seen.map((band) => band.p50),
    names: seen.length === handoffs.length ? names : [],
    below: 16,
    // Neighbours take turns between two rows, since their bands may overlap.
    overlay: (layer, { x, bottom }) =>
      layer.append(
        ...seen.map(({ p10, p90 }, n) =>
          svg("rect", {
            class: "band",
            x: x(p10),
            y: bottom + 3 + 7 * (n % 2),
            width: Math.max(x(p90) - x(p10), 3),
            height: 6,
            rx: 3,
          }),
        ),
      ),
  });
  const row = (band, n) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, `${names[n]} to ${names[n + 1]}`),
      html(
        "td",
        { class: "number" },
        band ? `${share(band.p10)} to ${share(band.p90)}` : "none in time",
      ),
      html("td", {}, band && outline.steps.filter((step) => step.position <= band.p50).at(-1).name),
    );
  byId("handoffs").replaceChildren(...handoffs.map(row));
}

function facts({ items, seconds, cv, pace, scrapped, stoppages, stoppage_seconds: stood, runs }) {
  const simulated = ["Simulated", counted(runs, "run")];
  if (!items)
    return [
      ["Based on", "The stored speeds only. The range gets narrower as people tap."],
      simulated,
    ];
  const name = (code) => outline.subassemblies.find((each) => each.code === code)?.name ?? code;
  const scrap = Object.entries(scrapped)
    .sort((a, b) => b[1] - a[1])
    .map(([code, count]) => `${count} in ${name(code)}`);
  const apart = `${percent(Math.abs(pace - 1))} ${pace < 1 ? "slower" : "faster"} than the speeds and the planned walking would give`;
  return [
    ["Based on", `${counted(items, "item")} started in ${duration(seconds)}`],
    ["Step times", `vary by about ${percent(cv)}`],
    ["Output", Math.abs(pace - 1) < 0.02 ? "as the speeds explain" : apart],
    ["Scrap", listed(scrap.length > 4 ? [...scrap.slice(0, 3), "more"] : scrap) || "none seen"],
    [
      "Stops",
      `${stoppages ? `${stoppages}, ${duration(stood)} in all` : "none seen"} (up to 20 min each)`,
    ],
    simulated,
  ];
}

const LABELS = { target: "Items", until: "By", since: "Counted from" };
const form = byId("goal", HTMLFormElement);
const targetField = byId("target", HTMLInputElement);
const refresh = poll(byId("forecast").dataset.url, show);

async function sendGoal(method, body) {
  try {
    await request(form.action, { method, body });
    say("problem", "");
    if (method === "DELETE") {
      targetField.value = "";
      targetField.focus();
    }
    refresh();
  } catch (error) {
    say(
      "problem",
      error instanceof HttpError
        ? error.message.replace(/^(target|until|since):/gm, (_, name) => `${LABELS[name]}:`)
        : "The server cannot be reached. Try again.",
    );
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  sendGoal(
    "PUT",
    Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, value || null])),
  );
});
byId("clear").addEventListener("click", () => sendGoal("DELETE"));
