// The screen for each task that the server can give a worker.
import { html } from "../ui/dom.js";
import { floor } from "./floor.js";
import { closeSheet, notifyFailure, openSheet } from "./overlays.js";
import { askForIds, leave, mustScan, pickUp } from "./parts.js";
import { button, card, headline, tag } from "./pieces.js";
import { nameOf, personOf, step, subassembly } from "./route.js";
import { lackedSkill } from "./status.js";
import { answer, catchUp, doneAlready, furtherOn, workInstructions } from "./steps.js";
import { setup } from "./stored.js";
import { _, gettext_noop } from "./words.js";

const WORDS = {
  go_forward: gettext_noop("GO FORWARD"),
  walk_back: gettext_noop("WALK BACK"),
  starved: gettext_noop("STARVED"),
  wait: gettext_noop("WAIT"),
};

const line = (...children) => html("p", {}, children);
const item = (id) => html("b", { class: "item" }, _("Item {item}", { item: id }));
const place = (told) =>
  line(told.item && item(told.item), `${nameOf(told.subassembly)}: ${told.step_name}`);

function toPerson(text, told, ...lines) {
  const person = personOf(told.other);
  return headline(_(text, { name: person.name }), person, ...lines);
}

function work(told, seat) {
  const { name, first_step: first, last_step: last } = subassembly(told.subassembly);
  const { station, whole: undivided } = step(told.step);
  const whole = floor.work.confirm === "subassembly" && !station && !undivided;
  const count = { subassembly: name, number: told.step - first + 1, count: last - first + 1 };
  const where = whole
    ? told.until < last
      ? _("Tap when “{step}” is done", { step: step(told.until).name })
      : _("Tap when all steps are done")
    : _("{subassembly}, step {number} of {count}", count);
  return {
    lead: [
      headline(whole ? name : told.step_name, null, line(item(told.item), where)),
      told.then_put_down && card("put-down", _("Finish this. Then put the item down.")),
    ],
    first: [pickUp(seat), leave(told), catchUp(seat)],
    second: workInstructions(seat),
    text: _("DONE"),
  };
}

const taking = (seat, lead) => ({
  lead,
  first: doneAlready(seat.instruction),
  // A tile has no room, and an item that was left ready is where it says. The menu has it too.
  second: !setup.shared && (floor.work.plain || seat.instruction.other) && [furtherOn(seat)],
  text: _("I TOOK ITEM {item}", seat.instruction),
});

/** Where the item goes that they have just been told to leave. */
function putDown({ member: { put_down: id }, instruction: told }) {
  const own = floor.state.items.find((each) => each.id === id);
  if (!own || (told.item === id && told.answer) || told.task === "paused") return null;
  if (own.holder) return line(_("{name} has item {item}", { ...personOf(own.holder), item: id }));
  // Between subassemblies, all that there is of an item lies in buffers already.
  if (own.step === subassembly(own.subassembly).first_step)
    return card("put-down", _("Leave item {item} for someone else.", { item: id }));
  return card(
    "put-down",
    _("Put item {item} down at:", { item: id }),
    line(`${nameOf(own.subassembly)}: ${step(own.step).name}`),
  );
}

function whyPaused() {
  const reason = floor.state.pause_reason;
  const listed = floor.profile.reasons.pause.find((each) => each.logged === reason);
  return reason ? line(listed?.text ?? reason) : null;
}

const TASKS = {
  work,
  swap: (told, seat) =>
    taking(
      seat,
      headline(
        _("Put down item {own}. Take item {item}.", { own: told.park, item: told.item }),
        null,
        place(told),
      ),
    ),
  take_over: (told, seat) =>
    taking(seat, toPerson(gettext_noop("Take over from {name}"), told, place(told))),
  take_parked: (told, seat) =>
    taking(seat, headline(_("Take the item that is waiting"), null, place(told))),
  start_item: (told) => ({
    lead: headline(_("Go to the start for a new item"), null, place(told)),
    text: _("START ITEM"),
  }),
  follow: (told) => ({
    lead: toPerson(gettext_noop("Follow {name}"), told, line(_("They have no item for you yet."))),
  }),
  blocked: (told) => ({
    lead:
      step(told.step).station || !told.other
        ? headline(_("Wait until the place is free"), personOf(told.other), place(told))
        : toPerson(gettext_noop("Wait for {name} to move on"), told, place(told)),
  }),
  await_step: (told) => ({
    lead: toPerson(
      gettext_noop("Go to {name} and wait"),
      told,
      place(told),
      line(
        told.skill
          ? _("This item still needs the skill “{skill}”.", told)
          : _("They finish this step first."),
      ),
    ),
  }),
  unskilled: (told) => ({
    lead: headline(
      _("Keep your item. Do not begin."),
      null,
      place(told),
      line(_("This step needs the skill “{skill}”. Another item waits there.", told)),
    ),
  }),
  full: () => ({
    lead: headline(_("No new item for now"), null, line(_("Enough items are waiting already."))),
  }),
  no_skill: (told) => ({
    lead: headline(
      lackedSkill(told.skill),
      null,
      line(_("This crew cannot finish an item. Ask a supervisor.")),
    ),
  }),
  no_more: () => ({
    lead: headline(
      _("No new item for now"),
      null,
      line(_("The line is finishing its last items.")),
    ),
  }),
  paused: (told) => ({
    lead: headline(_("The line is paused."), null, whyPaused(), told.item && place(told)),
  }),
};

function starvation({ task, starvation: { item: id, missing, leave_in: buffer } }) {
  const title = _("No part in buffer {buffer}", { buffer: missing.map(nameOf).join(", ") });
  const work = buffer
    ? [
        _("Leave your work in buffer {buffer}, marked", { buffer: nameOf(buffer) }),
        " ",
        tag(`${id}-${buffer}`),
      ]
    : _("Put any good parts back in their buffers.");
  const stop = _("Stop item {item}. Take no parts.", { item: id });
  const then = task === "no_more" ? _("Then wait.") : _("Then walk back.");
  return card(
    "starvation",
    title,
    html(
      "ol",
      {},
      [stop, work, then].map((text) => html("li", {}, text)),
    ),
  );
}

/** Asks once more, since it takes a colleague off the line. */
function relief(seat) {
  const { worker, item: id } = seat.absent;
  const { ticket } = seat.instruction;
  const names = { name: personOf(worker).name, item: id, own: seat.held?.id };
  const relieve = () => seat.act("relieve", { ticket, absent: worker }) && closeSheet();
  const confirm = () =>
    openSheet(
      _("Is {name} away?", names),
      [
        id && headline(_("Put down item {own}. Take item {item}.", names)),
        button("done", id ? _("Yes. I take item {item}.", names) : _("Yes. We go on."), relieve),
        button("close", _("No. I will wait."), closeSheet),
      ],
      { outdated: () => seat.absent?.worker !== worker || seat.instruction.ticket !== ticket },
    );
  const text = id ? _("TAKE ITEM {item}", names) : _("GO ON WITHOUT {name}", names);
  return { key: "relieve", icon: "go_forward", tone: "take", text, action: confirm };
}

/** The last shift's people need not be waited out one by one. */
function newShift(seat) {
  const codes = floor.profile.left_over.filter(personOf);
  if (seat.presence.expired || !codes.includes(seat.member.held_up_by?.worker)) return null;
  const names = codes.map((code) => personOf(code).name).join(", ");
  const goOn = () => floor.post("leave-behind/", codes).then(closeSheet, notifyFailure);
  const confirm = () =>
    openSheet(_("Not signed in for this shift: {names}", { names }), [
      button("done", _("Yes. We go on."), goOn),
      button("close", _("No. I will wait."), closeSheet),
    ]);
  const text = _("GO ON WITHOUT {name}", personOf(seat.member.held_up_by.worker));
  return { key: "new shift", icon: "go_forward", tone: "take", text, action: confirm };
}

function offer(seat, text) {
  const told = seat.instruction;
  if (seat.absent) return relief(seat);
  if (!told.answer) return { text: _("Nothing to tap") };
  if (mustScan(seat))
    return { icon: "scan", text: _("SCAN OR TYPE"), action: () => askForIds(seat) };
  const action = answer(seat);
  return { icon: "done", tone: told.answer, text, ticket: told.ticket, action };
}

export function instructionScreen(seat) {
  const told = seat.instruction;
  const { lead, first, second, text } = TASKS[told.task](told, seat);
  const starved = told.kind === "starved";
  const silent =
    seat.absent && _("{name} has not tapped for a long time.", personOf(seat.absent.worker));
  return {
    kind: told.kind,
    icon: told.kind,
    word: _(WORDS[told.kind]),
    under: starved ? _("Part missing") : null,
    lead: [
      starved && starvation(told),
      putDown(seat),
      lead,
      told.again && card("catch-up", _("Someone left this step. Check it, and do all of it.")),
      silent && card("catch-up", silent),
    ],
    first,
    second,
    offer: newShift(seat) ?? offer(seat, text),
  };
}
