"""What the audit log says of the site's settings and its calendar."""

from calendar import day_abbr

from bbfloor.audit.watches import Watch
from bbfloor.floor import recall
from bbfloor.shifts.models import ShiftException, Target, WeeklyShift
from bbfloor.site import Site


def _site_changed(old: Site | None, new: Site | None) -> None:
    old, new = old or Site(), new or Site()
    if (old.per_person_figures, old.time_zone) != (new.per_person_figures, new.time_zone):
        recall.forget_all()


WATCHES = (
    Watch(
        Site,
        ("time_zone", "learn_speeds", "per_person_figures", "name_days"),
        name=lambda site: "settings",
        always_there=True,
        then=_site_changed,
    ),
    Watch(
        WeeklyShift,
        ("name", "days", "start", "end", "breaks", "all_lines"),
        formats={
            "days": lambda shift: ", ".join(day_abbr[day] for day in shift.days),
            "breaks": lambda shift: ", ".join(map(str, shift.break_hours)),
        },
    ),
    Watch(Target, ("items",), name=lambda target: target.shift),
    Watch(ShiftException, ("target",)),
)
