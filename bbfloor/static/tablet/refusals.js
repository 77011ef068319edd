// Why the server said no, in the worker's language.
import { _, gettext_noop } from "./words.js";

const BY_CODE = {
  built_on: gettext_noop("Others have moved on."),
  call_open: gettext_noop("You have called already."),
  empty_hands: gettext_noop("You have no work in hand."),
  forbidden: gettext_noop("Sign in first."),
  in_lineup: gettext_noop("You have joined already."),
  line_archived: gettext_noop("This line is archived. Ask a supervisor."),
  lineup_full: gettext_noop("The lineup is full."),
  missing_skill: gettext_noop("A step on the way needs a skill. Choose an earlier step."),
  not_a_badge: gettext_noop("That is a part, not a badge."),
  not_held_up: gettext_noop("Others have moved on."),
  not_stalled: gettext_noop("They are still at work. Please wait."),
  not_in_lineup: gettext_noop("Tap JOIN first."),
  nothing_to_undo: gettext_noop("There is no tap to undo."),
  outdated_ticket: gettext_noop("Your tap did not count: the instruction had changed."),
  passing: gettext_noop("That would pass the item ahead. Choose an earlier step."),
  paused: gettext_noop("The line is paused."),
  scan_required: gettext_noop("Scan the parts first."),
  station_taken: gettext_noop("That would pass the item ahead. Choose an earlier step."),
  step_done: gettext_noop("That step is done already."),
  throttled: gettext_noop("Too many wrong tries. Wait five minutes."),
  unknown_call: gettext_noop("That call is closed already."),
  unknown_part: gettext_noop("No buffer holds that part."),
  whole_step: gettext_noop("Whoever began that step finishes it. Ask them to tap DONE."),
  wrong_badge: gettext_noop("That badge is not known."),
  wrong_part: gettext_noop("That is not a part for this step."),
  wrong_pin: gettext_noop("That PIN is wrong."),
};

// These sentences of the server's say more than their code does.
const SENTENCES = [
  gettext_noop("Item {item} has been finished or given up since."),
  gettext_noop("{name} has taken item {item}."),
  gettext_noop("Item {item} has moved since."),
  gettext_noop("Part {part} has been taken or scrapped since."),
  gettext_noop("{name} has left the lineup."),
  gettext_noop("{name} has taken another item."),
  gettext_noop("Item {item} has gone beyond that step."),
  gettext_noop("Others have moved on."),
  gettext_noop("The line has stopped or changed since."),
  gettext_noop("A new item has been started in its place."),
  gettext_noop("Scan part {part} first."),
];

// One of these may follow.
const ADVICE = [
  gettext_noop("Ask {who} to tap Undo first."),
  gettext_noop("Finish that step by hand, or tap Help."),
  gettext_noop("If something is wrong, tap Help."),
];

const pattern = (text) =>
  new RegExp(`^${text.replace(/\./g, "\\.").replace(/\{(\w+)\}/g, "(?<$1>.+)")}$`);

export function explain({ code, detail = "" }) {
  for (const sentence of SENTENCES)
    for (const said of [...ADVICE.map((advice) => [sentence, advice]), [sentence]]) {
      const match = detail.match(pattern(said.join(" ")));
      if (match) return said.map((each) => _(each, match.groups)).join(" ");
    }
  return code in BY_CODE
    ? _(BY_CODE[code])
    : _("That did not work ({code}). Ask a supervisor.", { code });
}
