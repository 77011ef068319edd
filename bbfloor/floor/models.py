"""The event log, and the present state as rows. Only `floor.write` changes any of them."""

import uuid

from django.db import models

from bbfloor.brigade.values import MAX_CODE, MAX_NAME
from bbfloor.lines.models import Line, Version
from bbfloor.people.models import Worker

MAX_ACTION_ID = 128
MAX_PART_ID = MAX_CODE + 24


class Floor(models.Model):
    """A line that has been published. Locking this row orders its actions."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    version = models.ForeignKey(Version, models.RESTRICT, related_name="+")
    next_version = models.ForeignKey(Version, models.RESTRICT, null=True, related_name="+")
    seq = models.PositiveBigIntegerField(default=0)
    running = models.BooleanField(default=False)
    stop_at = models.PositiveBigIntegerField(null=True)
    completed = models.PositiveBigIntegerField(default=0)
    starvations = models.PositiveBigIntegerField(default=0)
    last_item = models.PositiveBigIntegerField(default=0)
    last_stock = models.PositiveBigIntegerField(default=0)
    pause_reason = models.CharField(max_length=MAX_NAME, blank=True, default="")
    calls = models.JSONField(default=list)
    memo = models.JSONField(default=dict)
    stamp = models.BigIntegerField(default=0)  # see `recall`
    log_id = models.UUIDField(default=uuid.uuid4, help_text="Drawn again by each restore.")
    marks = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.line)

    @property
    def ticket_mark(self) -> str:
        """For the tickets of a log that follows a lost one."""
        return f".{self.log_id.hex[:8]}"


class LostLine(models.Model):
    """The numbers of a line that a restore took away. A new line with its code goes on above."""

    code = models.CharField(max_length=MAX_CODE, primary_key=True)
    last_item = models.PositiveBigIntegerField()
    last_stock = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return self.code


class Place(models.Model):
    """A worker in a lineup."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="places")
    worker = models.OneToOneField(Worker, models.PROTECT)
    rank = models.PositiveSmallIntegerField()
    leaving = models.CharField(max_length=MAX_NAME, null=True)  # noqa: DJ001 (blank is a reason)
    starved = models.JSONField(null=True)
    skills = models.JSONField(default=list)

    class Meta:
        ordering = ["rank"]

    def __str__(self) -> str:
        return str(self.worker)


class Item(models.Model):
    """An item in progress. Finished ones live on in the log."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="items", db_index=False)
    number = models.PositiveBigIntegerField()
    step = models.PositiveIntegerField()
    holder = models.CharField(max_length=MAX_CODE, blank=True)
    skipped = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "number"], name="one_item_number")]

    def __str__(self) -> str:
        return f"item {self.number}"


class Part(models.Model):
    """A part that lies in a buffer."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="parts", db_index=False)
    buffer = models.CharField(max_length=MAX_CODE)
    origin = models.CharField(max_length=24)
    serial = models.PositiveBigIntegerField()
    item = models.PositiveBigIntegerField(null=True, help_text="Empty for a spare.")
    label = models.CharField(max_length=MAX_PART_ID + 24)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "serial"], name="one_part_serial")]

    def __str__(self) -> str:
        return self.label


class Receipt(models.Model):
    """An action and the answer that it got, which a retry gets again."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="receipts", db_index=False)
    action_id = models.CharField(max_length=MAX_ACTION_ID)
    action = models.CharField(max_length=32)
    actor = models.CharField(max_length=MAX_NAME)
    at = models.DateTimeField()
    seq = models.PositiveBigIntegerField()
    refusal = models.JSONField(null=True)
    undoes = models.OneToOneField("self", models.CASCADE, null=True, related_name="undone_by")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "action_id"], name="one_effect")]

    def __str__(self) -> str:
        return f"{self.action} by {self.actor}"


class EventQuerySet(models.QuerySet["Event"]):
    def standing(self, seq: int | None = None) -> "EventQuerySet":
        """Without the events that an undo took back, or had taken back by that `seq`."""
        undos = Receipt.objects.filter(undoes=models.OuterRef("receipt"))
        # With an outer join, PostgreSQL sorts every matching event before it applies a limit.
        return self.filter(~models.Exists(undos if seq is None else undos.filter(seq__lte=seq)))


class Event(models.Model):
    """The record. Rows are never removed, and only `history.retention` changes one: its names."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="events", db_index=False)
    seq = models.PositiveBigIntegerField()
    type = models.CharField(max_length=32)
    at = models.DateTimeField()
    data = models.JSONField()
    version = models.PositiveIntegerField()
    receipt = models.ForeignKey(Receipt, models.CASCADE, related_name="events")
    # Copied out of the data, for tracing.
    item = models.PositiveBigIntegerField(null=True)
    part = models.CharField(max_length=MAX_PART_ID, blank=True)

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ["line_id", "seq"]
        constraints = [models.UniqueConstraint(fields=["line", "seq"], name="one_event_a_seq")]
        indexes = [
            models.Index(fields=["line", "type", "at"], name="event_by_type"),
            models.Index(fields=["line", "item"], name="event_by_item"),
            models.Index(fields=["line", "part"], name="event_by_part"),
        ]

    def __str__(self) -> str:
        return f"{self.seq} {self.type}"
