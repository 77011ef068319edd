"""Pages that exist only on the demo's scratch data."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.signing import Signer
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_POST

from bbfloor.brigade.errors import Refused
from bbfloor.brigade.line import HandoffMode
from bbfloor.demo import benches
from bbfloor.demo.crew import defect
from bbfloor.floor import rows
from bbfloor.floor.models import Floor, Place
from bbfloor.floor.write import perform
from bbfloor.lines.models import Line
from bbfloor.people import callers, tablets
from bbfloor.people.models import Tablet, User, Worker

USERNAME = "demo"


def sign_in_path() -> str:
    return reverse("demo:sign-in", args=[_secret()])


@login_not_required
def sign_in(request: HttpRequest, secret: str) -> HttpResponse:
    line = _demo_floor().line
    if not constant_time_compare(secret, _secret()):
        raise Http404
    login(request, get_object_or_404(User, username=USERNAME))
    return redirect("dashboard:line", line.code)


def guide(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"line": _demo_floor().line, "workers": _crew(_demo_floor().line)}
    if (pump := benches.find_line()) and pump != context["line"]:
        meeting, leaving = ways = benches.ways(pump)
        gain = 100 * (leaving.predicted / meeting.predicted - 1)
        context |= {"pump": pump, "pump_workers": _crew(pump), "ways": ways, "gain": gain}
    return render(request, "demo/guide.html", context)


@require_POST
def switch_handoff(request: HttpRequest) -> HttpResponse:
    _demo_floor()
    pump, handoff = benches.find_line(), request.POST.get("handoff", "")
    if pump is None or handoff not in tuple(HandoffMode):
        raise Http404
    benches.switch(pump, HandoffMode(handoff), USERNAME)
    messages.info(request, "Watch the output. The demo's page compares the two ways.")
    return redirect("dashboard:line", pump.code)


@require_POST
def take_over(request: HttpRequest, worker_id: int) -> HttpResponse:
    _demo_floor()
    place = get_object_or_404(Place, worker_id=worker_id)
    name = f"Demo {place.worker.code}"
    tablet = Tablet.objects.filter(line=place.line, name=name).first()
    tablet = tablet or Tablet.objects.create(line=place.line, name=name)
    tablets.sign_in(tablet, place.worker)
    response = redirect("tablet:page", tablet.pk)
    callers.keep_tablet_token(response, tablet, tablets.issue_token(tablet))
    return response


@require_POST
def cause_defect(request: HttpRequest) -> HttpResponse:
    floor = _demo_floor()
    try:
        if (scrap := defect(rows.snapshot(floor.pk).brigade)) is None:
            raise Refused("no_part", "No item has a part in a buffer just now.")
        perform(floor.pk, scrap, actor=USERNAME)
        messages.info(request, f"Part {scrap.label} is scrapped. Watch its item.")
    except Refused as refusal:
        messages.warning(request, f"{refusal.detail} Try again in a moment.")
    return redirect("dashboard:line", floor.line.code)


def context(request: HttpRequest) -> dict[str, bool]:
    return {"is_demo": settings.SCRATCH}


def _demo_floor() -> Floor:
    if settings.SCRATCH and (floor := Floor.objects.order_by("pk").first()):
        return floor
    raise Http404


def _crew(line: Line) -> list[Worker]:
    return [place.worker for place in line.places.select_related("worker")]


def _secret() -> str:
    # The demo's secret key is new on each run, and so is this.
    return Signer(salt=__name__).signature(USERNAME)
