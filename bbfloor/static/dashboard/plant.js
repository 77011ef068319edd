// Every line at a glance.

import { html, pageData } from "../ui/dom.js";
import { counted, listed } from "../ui/figures.js";
import { onPress, send } from "./acting.js";
import { byId, patch } from "./patch.js";
import { avatar, callHandlers, callNotice, pill, runningPill } from "./pieces.js";
import { fetchFresh, repeat, showOnline } from "./polling.js";

const page = pageData("page");

function draw({ lines, now }) {
  byId("no-lines").hidden = lines.length > 0;
  patch(byId("lines"), lines.map(card));
  patch(
    byId("calls"),
    lines.map(({ calls, names, name: where, act_url: url }) =>
      calls.map((call) => callNotice(call, { name: names[call.worker] ?? call.worker, url, now, where })),
    ),
  );
}

function card(line) {
  return html(
    "article",
    { class: `card line${line.calls.length ? " calling" : ""}`, "data-key": line.code },
    html(
      "div",
      { class: "row spread" },
      html("h2", {}, html("a", { href: line.url }, line.name)),
      line.published ? runningPill(line) : pill("Not published"),
    ),
    line.published ? facts(line) : html("p", { class: "muted" }, "It can run once an admin has published it."),
  );
}

function facts({ completed, workers, calls, starved }) {
  return [
    html("p", {}, html("span", { class: "figure" }, completed.toLocaleString("en")), html("span", { class: "caption" }, " finished")),
    html(
      "div",
      { class: "row" },
      workers.length
        ? workers.map((each) => html("span", { class: "person small" }, avatar(each), each.name))
        : html("span", { class: "muted" }, "Nobody is in the lineup."),
    ),
    calls.length + starved.length > 0 &&
      html(
        "div",
        { class: "row" },
        calls.length > 0 && pill(counted(calls.length, "open call"), "bad"),
        starved.length > 0 && pill(`Starved: ${listed(starved)}`, "bad"),
      ),
  ];
}

const refresh = repeat(
  async () => {
    const fresh = await fetchFresh(page.url);
    showOnline(Boolean(fresh));
    if (fresh) draw(fresh);
  },
  { quick: 0, slow: 1.5 },
);

onPress(callHandlers((url, action) => send(url, action).finally(refresh)));
draw(page);
