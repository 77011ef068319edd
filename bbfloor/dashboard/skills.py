"""The grid of a line's workers and skills."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest, ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from bbfloor import stamps
from bbfloor.brigade.names import told_apart
from bbfloor.floor.models import Floor
from bbfloor.floor.publishing import in_force, lineup_problems
from bbfloor.formats.skills import Held
from bbfloor.lines.models import Line
from bbfloor.people.access import caller_of, line_for
from bbfloor.people.models import Worker
from bbfloor.setup.differences import listed
from bbfloor.setup.skills import needed_on
from bbfloor.setup.workers import save_worker
from bbfloor.site import Site

SOON = timedelta(days=14)
MOST_CELLS = 450  # on a page: each has two fields, and Django takes 1,000 in a request
_GONE = (
    "A worker or a skill that you changed is no longer on this line. "
    "Save again to go on without that change."
)


class Cell(NamedTuple):
    skill: str
    has: forms.BoundField
    until: forms.BoundField
    state: str  # "expired" or "soon", as it is stored


@dataclass(frozen=True)
class Column:
    skill: str
    steps: str
    in_force: bool
    lineup: list[str]  # who has it today
    others: list[str]
    expiring: list[str]


class Grid(stamps.Merging, forms.Form):
    def __init__(
        self, data: Any, names: Mapping[Worker, str], skills: Sequence[str], today: date
    ) -> None:
        super().__init__(data)
        self.rows = [
            (worker, name, [self._cell(worker, name, skill, today) for skill in skills])
            for worker, name in names.items()
        ]

    def clean(self) -> None:
        if stamps.has_stray_changes(self):
            self.add_error(None, _GONE)
        for worker, _, cells in self.rows:
            for skill, has, until, _ in cells:
                is_given = self.cleaned_data[has.name] or skill in worker.skills
                if self.cleaned_data.get(until.name) and not is_given:
                    self.add_error(until.name, "Tick the skill, or clear its last day.")

    def changes(self) -> Iterator[tuple[Worker, Held]]:
        for worker, _, cells in self.rows:
            held = dict(worker.skills)
            for skill, has, until, _ in cells:
                held.pop(skill, None)
                if self.cleaned_data[has.name]:
                    day = self.cleaned_data[until.name]
                    held[skill] = day and day.isoformat()
            if held != worker.skills:
                yield worker, held

    def _cell(self, worker: Worker, name: str, skill: str, today: date) -> Cell:
        key, last = f"{worker.pk}-{skill.encode().hex()}", worker.skills.get(skill)
        self.fields[f"has-{key}"] = forms.BooleanField(
            label=f"{name}: {skill}", required=False, initial=skill in worker.skills
        )
        self.fields[f"until-{key}"] = forms.DateField(
            label=f"{name}: last day of {skill}",
            required=False,
            initial=last,
            input_formats=["%Y-%m-%d"],
            error_messages={"invalid": "Give the day as year-month-day, such as 2027-03-31."},
        )
        return Cell(skill, self[f"has-{key}"], self[f"until-{key}"], _state(last, today))


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def page(request: HttpRequest, code: str) -> HttpResponse:
    line = line_for(request, code)
    context: dict[str, Any] = {"line": line, "tab": "skills"}
    if not Floor.objects.filter(pk=line.pk).exists():
        return render(request, "dashboard/unpublished.html", context)
    needs, today = needed_on(line), timezone.localdate(timezone=Site.current().zone)
    everyone = list(_workers(line))
    names = dict(zip(everyone, told_apart(each.for_rules() for each in everyone), strict=True))
    shown = Paginator(everyone, max(1, MOST_CELLS // max(1, len(needs))))
    part = shown.get_page(request.GET.get("page"))
    if request.method == "POST":
        grid = _save(request, line, names, list(needs), today)
        if not grid.errors:
            messages.success(request, "The skills are saved, and count from now on.")
            return redirect(request.get_full_path())
    else:
        grid = Grid(None, {each: names[each] for each in part}, list(needs), today)
    version = in_force(line)
    columns = [_column(x, needs[x], x in version.skills, names, today) for x in needs]
    context |= {"grid": grid, "columns": columns, "part": part}
    context["problems"] = lineup_problems(line, version)
    return render(request, "dashboard/skills.html", context)


def _workers(line: Line) -> QuerySet[Worker]:
    workers = line.workers.filter(active=True).select_related("place")
    return workers.order_by(F("place__rank").asc(nulls_last=True), "name", "code")


@transaction.atomic
def _save(
    request: HttpRequest, line: Line, names: Mapping[Worker, str], skills: list[str], today: date
) -> Grid:
    """For the workers that the page showed, who may be on another page by now."""
    if stamps.STAMP not in request.POST:
        raise BadRequest("The form does not say what its page showed. Open the page again.")
    Floor.objects.select_for_update().filter(pk=line.pk).first()
    sent = set(request.POST.get("workers", "").split())
    locked = _workers(line).select_for_update(of=["self"], no_key=True)
    shown = {each: names.get(each, str(each)) for each in locked if str(each.pk) in sent}
    grid = Grid(request.POST, shown, skills, today)
    for worker, held in grid.changes() if grid.is_valid() else ():
        try:
            save_worker(worker.pk, {"skills": held}, caller_of(request).name)
        except ValidationError as error:
            grid.add_error(None, f"{shown[worker]}: {' '.join(error.messages)}")
            transaction.set_rollback(True)
            break
    return grid


def _state(last: str | None, today: date) -> str:
    if not last or last > (today + SOON).isoformat():
        return ""
    return "expired" if last < today.isoformat() else "soon"


def _column(
    skill: str, steps: list[str], in_force: bool, names: Mapping[Worker, str], today: date
) -> Column:
    states = {each: _state(each.skills[skill], today) for each in names if skill in each.skills}
    able = [each for each, state in states.items() if state != "expired"]
    return Column(
        skill,
        listed(list(dict.fromkeys(steps))),
        in_force,
        lineup=[names[each] for each in able if hasattr(each, "place")],
        others=[names[each] for each in able if not hasattr(each, "place")],
        expiring=[names[each] for each in able if states[each] == "soon"],
    )
