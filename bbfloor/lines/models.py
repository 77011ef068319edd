"""The draft of each line as rows, and the versions published from it.

The floor runs on a `Version` alone, so no edit of the draft can reach a running line.
"""

import uuid
from collections.abc import Iterable

from django.db import models

from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import Confirm, HandoffMode
from bbfloor.brigade.values import MAX_CODE, MAX_NAME


class Archived(Refused):
    """The one refusal for everything that an archived line does not take."""

    def __init__(self, line: "Line") -> None:
        super().__init__(
            "line_archived",
            f"{line} is archived, so it cannot be used or changed. "
            "An admin can bring it back on the Set up page, under “Archived lines”.",
        )
        self.line = line


class LineQuerySet(models.QuerySet["Line"]):
    def in_use(self) -> "LineQuerySet":
        return self.filter(archived_at=None)

    def archived(self) -> "LineQuerySet":
        return self.exclude(archived_at=None)

    def choices(self, chosen: Iterable["Line"] = ()) -> "LineQuerySet":
        """For a form. An archived line that is chosen stays, or saving would drop it unseen."""
        return self.in_use() | self.filter(pk__in=[each.pk for each in chosen])


class Line(models.Model):
    code = models.CharField(max_length=MAX_CODE, unique=True, help_text="Part of its addresses.")
    name = models.CharField(max_length=MAX_NAME, blank=True)
    confirm = models.CharField(
        max_length=16,
        choices=[(each.value, f"each {each.value}") for each in Confirm],
        default=Confirm.STEP.value,
        help_text="How much work one tap confirms.",
    )
    require_scan = models.BooleanField(
        default=False, help_text="Workers scan each part that they pick up."
    )
    keep_spares = models.PositiveIntegerField(
        null=True,
        blank=True,
        help_text="New items use up spares beyond this many in a buffer. Blank: they never do.",
    )
    walk_speed = models.FloatField(
        null=True, blank=True, help_text="Metres a second. Blank: predictions ignore walking."
    )
    handoff_seconds = models.FloatField("seconds for a hand-off", default=0)
    distances = models.JSONField(
        default=dict,
        blank=True,
        help_text='Metres from an end to a start, as {"A": {"B": 14}}. Wins over coordinates.',
    )
    archived_at = models.DateTimeField(null=True, blank=True, editable=False)
    stations = models.BooleanField(
        "steps are stations",
        default=False,
        help_text="Each step has room for one item at a time, unless it says otherwise.",
    )
    whole_steps = models.BooleanField(
        "steps are whole",
        default=False,
        help_text="Whoever begins a step finishes it, unless it says otherwise.",
    )
    handoff = models.CharField(
        "hand-offs",
        max_length=16,
        choices=[
            (HandoffMode.MEET.value, "workers meet"),
            (HandoffMode.LEAVE.value, "items are left ready"),
        ],
        default=HandoffMode.MEET.value,
        help_text="With items left ready, nobody has to wait for a whole step to end.",
    )

    objects = LineQuerySet.as_manager()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name or self.code

    def require_in_use(self) -> None:
        if self.archived_at:
            raise Archived(self)


class Subassembly(models.Model):
    line = models.ForeignKey(Line, models.CASCADE, related_name="subassemblies")
    code = models.CharField(max_length=MAX_CODE, help_text="Also the name of its buffer.")
    name = models.CharField(max_length=MAX_NAME, blank=True)
    feeds = models.ForeignKey(
        "self",
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="inputs",
        help_text="Blank for the final assembly.",
    )
    route_order = models.PositiveIntegerField("place on the route", default=0)
    quantity = models.FloatField(default=1, help_text="Pieces for each piece that it feeds.")
    start_x = models.FloatField(null=True, blank=True)
    start_y = models.FloatField(null=True, blank=True)
    end_x = models.FloatField(null=True, blank=True)
    end_y = models.FloatField(null=True, blank=True)
    components = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["line_id", "route_order", "pk"]
        verbose_name_plural = "subassemblies"
        constraints = [models.UniqueConstraint(fields=["line", "code"], name="one_code_a_line")]

    def __str__(self) -> str:
        return f"{self.code} {self.name}".strip()


class Step(models.Model):
    subassembly = models.ForeignKey(Subassembly, models.CASCADE, related_name="steps")
    order = models.PositiveIntegerField(default=0)
    name = models.CharField(max_length=MAX_NAME)
    seconds = models.FloatField(help_text="The standard time for one piece.")
    estimated = models.BooleanField(default=False, help_text="Nobody has confirmed the time.")
    text = models.TextField("work instruction", blank=True)
    picture = models.ImageField(upload_to="steps", max_length=MAX_NAME, blank=True)
    components = models.JSONField(default=list, blank=True)
    source_id = models.JSONField(null=True, blank=True, editable=False)
    # The rules' `step_extras`, as in a line file. So a new one needs no migration.
    extras = models.JSONField(default=dict, blank=True, editable=False)

    class Meta:
        ordering = ["subassembly_id", "order", "pk"]

    def __str__(self) -> str:
        return self.name


class Version(models.Model):
    """A line file without its workers. It never changes, so it can be cached by its ID."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    line = models.ForeignKey(Line, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    data = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.CharField(max_length=MAX_NAME, blank=True)

    class Meta:
        ordering = ["line_id", "-number"]
        constraints = [models.UniqueConstraint(fields=["line", "number"], name="one_number_a_line")]

    def __str__(self) -> str:
        return f"{self.line}, version {self.number}"


class Reason(models.Model):
    """A choice that tablets and pages offer, so that nobody types in gloves."""

    class Kind(models.TextChoices):
        SCRAP = "scrap"
        HELP = "help"
        PAUSE = "pause"

    kind = models.CharField(max_length=8, choices=Kind)
    code = models.SlugField(max_length=MAX_CODE)
    text = models.CharField(max_length=80)
    text_es = models.CharField("in Spanish", max_length=80, blank=True)
    text_de = models.CharField("in German", max_length=80, blank=True)
    order = models.PositiveIntegerField(default=0)
    active = models.BooleanField(default=True)

    class Meta:
        ordering = ["kind", "order", "pk"]
        constraints = [models.UniqueConstraint(fields=["kind", "code"], name="one_code_a_kind")]

    def __str__(self) -> str:
        return self.text

    def text_in(self, language: str) -> str:
        return getattr(self, f"text_{language}", "") or self.text
