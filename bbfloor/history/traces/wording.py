"""An event in words, with the names that its version had."""

from dataclasses import replace

from bbfloor.brigade import events as e
from bbfloor.brigade.route import RouteStep
from bbfloor.floor.log import name_of
from bbfloor.history.traces.fates import why_removed
from bbfloor.history.traces.records import Log, Moment, Record


def step_of(log: Log, record: Record) -> RouteStep | None:
    index: int | None = getattr(record.event, "step", None)
    return None if index is None else log.line(record.version).route.steps[index]


def tell(log: Log, record: Record) -> Moment:
    event, step = record.event, step_of(log, record)
    worker, part = getattr(event, "worker", None), getattr(event, "part", None)
    if isinstance(event, e.PartEvent):
        text = _about_part(event)
    else:
        text = _about_item(log, record, step.step.name if step else "")
    name, identity = log.person(worker, record.seq) if worker else (None, None)
    return Moment(
        seq=record.seq,
        at=record.at,
        version=record.version,
        type=name_of(type(event)),
        text=text,
        actor=record.actor,
        undone_at=record.undone_at,
        item=getattr(event, "item", None),
        part=part.id if part else None,
        worker=worker,
        worker_name=name,
        worker_identity=identity,
        giver=getattr(event, "giver", None),
        subassembly=step.subassembly if step else getattr(event, "subassembly", None),
        step=step.step.name if step else None,
        inferred=isinstance(event, e.StepDone) and not event.confirmed,
    )


def _about_item(log: Log, record: Record, step: str) -> str:
    match event := record.event:
        case e.ItemStarted(worker=None):
            return f"Found half-built, with “{step}” next"
        case e.ItemStarted(skipped=()):
            return "Started"
        case e.ItemStarted():
            return f"Started, with spares in place of {', '.join(event.skipped)}"
        case e.ItemTaken(giver=str(giver)):
            return f"Took it over from {log.person(giver, record.seq)[0]} at “{step}”"
        case e.ItemTaken():
            return f"Picked it up at “{step}”"
        case e.ItemParked(step=int()):
            return f"Left it ready at “{step}”"
        case e.ItemParked():
            return "Parked it"
        case e.ItemCompleted():
            return "Completed"
        case e.ItemStarved():
            missing = ", ".join(event.starvation.missing)
            return f"Item {event.item} starved and given up: no part in {missing}"
        case e.ItemScrapped():
            return f"Item {event.item} scrapped at “{step}”: {event.reason}"
    return step


def _about_part(event: e.PartEvent) -> str:
    part = event.part
    match event:
        case e.PartMade():
            return f"Put {part.id} in its buffer"
        case e.PartFound():
            return f"{part.id} found in its buffer"
        case e.PartReserved():
            label = replace(part, item=event.item).label
            return f"Spare {part.id} reserved for item {event.item}, relabelled {label}"
        case e.PartUsed():
            return f"{part.label} went into {event.subassembly}"
        case e.PartScrapped():
            return f"{part.label} scrapped: {event.reason}"
        case e.PartRemoved():
            return f"{part.label} written off: {why_removed(event.reason)}"
