"""Alerts as a page shows them, and carrying out the remedy that was pressed."""

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from msgspec import Struct

from bbfloor.brigade.errors import Refused
from bbfloor.dashboard.alerts import scenes
from bbfloor.dashboard.alerts.alert import Alert, Page, Predict, Remedy, SignOut
from bbfloor.dashboard.alerts.rules import advise
from bbfloor.floor import statements
from bbfloor.floor.write import perform
from bbfloor.lines.models import Line
from bbfloor.people import tablets
from bbfloor.people.callers import Caller
from bbfloor.people.models import Role
from bbfloor.shadow import predictions
from bbfloor.site import Site

_PAGES = {
    Page.CREW_AND_STOCK: "dashboard:manage",
    Page.SPEEDS: "outlook:speeds",
    Page.EDITOR: "editor:edit",
    Page.SKILLS: "dashboard:skills",
    Page.ADVICE: "plans:advice",
}


class Button(Struct):
    """Either a link, or a key to send back."""

    label: str
    href: str | None = None
    key: str | None = None


class Shown(Struct):
    key: str
    kind: str
    urgent: bool
    title: str
    cause: str
    buttons: list[Button]


def shown(line: Line, caller: Caller) -> list[Shown]:
    return [
        Shown(_key(a), a.kind, a.urgent, a.title, a.cause, _buttons(a, line, caller))
        for a in _alerts(line)
    ]


def carry_out(line: Line, key: str, caller: Caller) -> None:
    """Raises `Refused` unless the line, while nobody else can change it, still calls for this."""
    _alerts(line)  # fills the caches, so that the lock is held for a moment only
    with transaction.atomic():
        statements.stamp(line.pk, lock=True)
        offered = {_key(a, each): each.effect for a in _alerts(line) for each in a.remedies}
        match effect := offered.get(key):
            case None | Page():
                raise Refused("changed", "The line has changed meanwhile, so nothing was done.")
            case SignOut():
                for tablet in line.tablets.filter(worker__code=effect.worker):
                    tablets.sign_in(tablet, None)
            case Predict():  # after the commit, so that it holds up no tap
                transaction.on_commit(
                    lambda: predictions.store(line.pk, predictions.compute(line.pk))
                )
            case _:
                perform(line.pk, effect, actor=caller.name, lines=caller.lines)


def _alerts(line: Line) -> list[Alert]:
    scene = scenes.scenes_of([line.pk], Site.current(), timezone.now()).get(line.pk)
    return advise(scene) if scene else []


def _buttons(alert: Alert, line: Line, caller: Caller) -> list[Button]:
    found = []
    for remedy in alert.remedies:
        if not isinstance(remedy.effect, Page):
            found.append(Button(remedy.label, key=_key(alert, remedy)))
        elif remedy.effect is not Page.EDITOR or caller.at_least(Role.ADMIN):
            found.append(Button(remedy.label, reverse(_PAGES[remedy.effect], args=[line.code])))
    return found


def _key(alert: Alert, remedy: Remedy | None = None) -> str:
    """Opaque, because a subject may tell who is the faster."""
    said = repr((alert.kind, alert.subject, remedy and remedy.label))
    return salted_hmac(__name__, said, algorithm="sha256").hexdigest()[:24]
