"""The numbers that a site has used, and what it has revoked: all that a restore must not undo.

Servers keep a copy in the data folder, for the day when the database cannot be read.
"""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from django.conf import settings
from django.db import DEFAULT_DB_ALIAS
from django.utils import timezone

from bbfloor.brigade.memo import Numbering
from bbfloor.floor.models import Floor, LostLine
from bbfloor.people.models import Revocation


class Used(msgspec.Struct, frozen=True):
    """A line had gone no further than this by `at`."""

    item: int
    stock: int
    at: datetime

    def joined(self, other: "Used | None") -> "Used":
        if other is None:
            return self
        item, at = max((self.item, self.at), (other.item, other.at))
        return Used(item, max(self.stock, other.stock), at)


class Ledger(msgspec.Struct):
    lines: dict[str, Used] = {}  # by code, which is what labels and barcodes hold
    revocations: dict[str, tuple[datetime, bool]] = {}

    def joined(self, other: "Ledger") -> "Ledger":
        lines = {code: used.joined(other.lines.get(code)) for code, used in self.lines.items()}
        latest = {k: max(v, other.revocations.get(k, v)) for k, v in self.revocations.items()}
        return Ledger({**other.lines, **lines}, {**other.revocations, **latest})

    def save(self) -> None:
        draft = _path().with_suffix(f".{os.getpid()}")
        try:
            with draft.open("wb") as file:
                file.write(msgspec.json.encode(self))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(_path())
        finally:
            draft.unlink(missing_ok=True)


def of_lines(alias: str, at: datetime) -> dict[str, Used]:
    found = {
        code: Used(item, stock, at)
        for code, item, stock in LostLine.objects.using(alias).values_list()
    }
    for code, item, stock, memo in Floor.objects.using(alias).values_list(
        "line__code", "last_item", "last_stock", "memo"
    ):
        lost = msgspec.convert(memo.get("numbering", {}), Numbering, str_keys=True)
        found[code] = Used(max(item, lost.last_item), max(stock, lost.last_stock), at)
    return found


def of_revocations(alias: str) -> dict[str, tuple[datetime, bool]]:
    rows = Revocation.objects.using(alias).values_list()
    return {fingerprint: (at, stands) for fingerprint, at, stands in rows}


def stored() -> Ledger:
    with suppress(OSError, ValueError):
        return msgspec.json.decode(_path().read_bytes(), type=Ledger)
    return Ledger()


def update() -> None:
    """It only ever adds, so a new, empty database cannot erase what the lost one had used."""
    present = Ledger(of_lines(DEFAULT_DB_ALIAS, timezone.now()), of_revocations(DEFAULT_DB_ALIAS))
    if (merged := present.joined(old := stored())) != old:
        merged.save()


def _path() -> Path:
    return Path(settings.DATA_DIR / "ledger.json")
