// A prediction in plain words.

import { html } from "./dom.js";
import { amount, counted, listed, percent } from "./figures.js";

const NEAR_LIMIT = 0.95;

const VERDICTS = {
  settles(prediction, places) {
    const left = prediction.items_to_settle;
    if (!places)
      return ["good", "One worker builds each item", "There are no hand-offs to balance."];
    const when = left
      ? ` within about ${counted(left, "item")}`
      : left === 0
        ? ", and are there already"
        : "";
    return [
      "good",
      "This lineup balances itself",
      `Hand-offs settle at ${places} of the work${when}.`,
    ];
  },
  cycles: (_, places) => [
    "good",
    "This lineup is healthy",
    `Hand-offs move around ${places} of the work instead of settling, as they do when speeds are equal. ` +
      "Nobody is held up, so it costs no output.",
  ],
  blocking: (prediction) => [
    "warn",
    "This lineup never settles",
    `Faster workers get held up behind slower ones. ${cost(prediction, prediction.effort?.walking > 0 ? "With walking, that" : "That")} Order the crew from slowest to fastest.`,
  ],
  travel: (prediction, places) => [
    "info",
    "Walking keeps this line from settling",
    `Hand-offs move around ${places} of the work, because walking and handing over take time. ${cost(prediction)}`,
  ],
};

/** With stations, whole steps or skills, hand-offs seldom settle, and the limit says more. */
function atBenches({ uneven_per_hour: rate, limit_per_hour: limit }) {
  return {
    tone: rate >= NEAR_LIMIT * limit ? "good" : "info",
    title: `This lineup makes about ${percent(rate / limit)} of the limit`,
    text:
      `That is ${amount(rate)} items an hour, with step times that vary as people's do. ` +
      `No way of working could give more than ${amount(limit)}.`,
  };
}

/** The rate to hold real people to. */
export const expectedRate = (prediction) => prediction.uneven_per_hour ?? prediction.items_per_hour;

function cost({ loss, items_per_hour: rate, full_items_per_hour: full }, cause = "That") {
  return `${cause} costs ${percent(loss, 1)} of the output: ${amount(rate)} items an hour instead of ${amount(full)}.`;
}

/** The positions to mark on a strip: the balance point, or else the shares. Fits `drawStrip`'s options. */
export const marksOf = (prediction) => ({
  marks: prediction?.balance_point ?? prediction?.shares ?? [],
  dashed: !prediction?.balance_point,
});

/** `{tone, title, text}`. `work` is the work content, for a prediction that does not carry it. */
export function describePrediction(prediction, work = prediction?.work) {
  if (!prediction)
    return { tone: "info", title: "No prediction yet", text: "It usually takes a few seconds." };
  if (!prediction.verdict)
    return { tone: "info", title: "Nothing to predict", text: "Nobody is in the lineup." };
  if (prediction.verdict === "unskilled")
    return {
      tone: "bad",
      title: "This lineup cannot finish an item",
      text: "A skill is missing, or the workers who have it stand in the wrong order.",
    };
  if (prediction.uneven_per_hour) return atBenches(prediction);
  const places = listed(marksOf(prediction).marks.map((mark) => percent(mark / work)));
  const [tone, title, text] = VERDICTS[prediction.verdict](prediction, places);
  const travel =
    prediction.verdict !== "blocking" &&
    prediction.verdict !== "travel" &&
    prediction.loss >= 0.005;
  return { tone, title, text: travel ? `${text} ${lostTime(prediction)}` : text };
}

function lostTime({ loss, effort }) {
  const blocked = effort?.blocked >= 0.001;
  const walked = effort?.walking + effort?.handing_over >= 0.001;
  const cause = !blocked
    ? "Walking and handing over take"
    : walked
      ? "Walking and waiting take"
      : "Waiting takes";
  return `${cause} ${percent(loss, 1)} of the crew's capacity.`;
}

export function predictionNotice(prediction, work) {
  const { tone, title, text } = describePrediction(prediction, work);
  return html(
    "p",
    { class: `notice ${tone}`, "data-verdict": prediction?.verdict },
    html("strong", {}, `${title}.`),
    " ",
    text,
  );
}
