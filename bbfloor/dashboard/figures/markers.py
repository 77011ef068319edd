"""The moments worth jumping to in a replay. They name nobody."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

from bbfloor.brigade import events as e
from bbfloor.floor.log import Entry

KINDS = (
    e.ItemStarved,
    e.ItemScrapped,
    e.PartScrapped,
    e.WorkerJoined,
    e.WorkerLeft,
    e.VersionPublished,
)


class Marker(Struct, frozen=True):
    at: float
    kind: Literal["starved", "scrap", "lineup", "version"]
    text: str


def markers(entries: Iterable[Entry]) -> list[Marker]:
    """In order. A new lineup is one marker, however many it moves."""
    return sorted(dict.fromkeys(map(_marker, entries)), key=lambda each: each.at)


def _marker(entry: Entry) -> Marker:
    at = entry.at.timestamp()
    match entry.event:
        case e.ItemStarved(item=item, starvation=lack):
            return Marker(at, "starved", f"Item {item} was starved at {lack.subassembly}")
        case e.ItemScrapped(item=item, reason=reason):
            return Marker(at, "scrap", f"Item {item} was scrapped: {reason}")
        case e.PartScrapped(part=part, reason=reason):
            return Marker(at, "scrap", f"Part {part.id} was scrapped: {reason}")
        case e.VersionPublished(version=version):
            return Marker(at, "version", f"Version {version} came into force")
    return Marker(at, "lineup", "The lineup changed")
