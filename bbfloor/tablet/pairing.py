"""Pairing: the admin's page that shows a code, and the device's page that takes it."""

from collections.abc import Callable
from ipaddress import ip_address
from urllib.parse import urlsplit

import segno
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.views.decorators.cache import never_cache

from bbfloor.brigade.errors import Refused
from bbfloor.people import callers, tablets, throttle
from bbfloor.people.access import caller_of
from bbfloor.people.models import Device, Role, Tablet


@login_not_required
@never_cache
def start(request: HttpRequest) -> HttpResponse:
    own = callers.paired_tablets(request.COOKIES).order_by("-paired_at")
    if not wants_pairing(request) and own:
        return redirect("tablet:page", own[0].pk)
    with translation.override(translation.get_language_from_request(request)):
        return take_code(request, tablets.pair, "tablet/start.html", _welcome)


@never_cache
def new_code(request: HttpRequest, pk: int) -> HttpResponse:
    caller_of(request, Role.ADMIN)
    tablet = get_object_or_404(Tablet.objects.select_related("line", "worker"), pk=pk)
    context = {"tablet": tablet, **offer_code(request, tablet, reverse("tablet:start"))}
    return render(request, "tablet/pairing.html", context)


def wants_pairing(request: HttpRequest) -> bool:
    return request.method == "POST" or "code" in request.GET


def take_code(
    request: HttpRequest,
    pair: Callable[[str, str], tuple[tablets.D, str]],
    template: str,
    welcome: Callable[[tablets.D, str], HttpResponse],
) -> HttpResponse:
    """A QR code's link only fills in the form, because camera apps fetch links to preview them."""
    code, refused = request.POST.get("code", request.GET.get("code", "")), None
    if request.method == "POST":
        try:
            return welcome(*pair(code, throttle.address(request)))
        except Refused as refusal:
            refused = refusal.code
    return render(request, template, {"code": code, "refused": refused})


def offer_code(request: HttpRequest, device: Device, path: str) -> dict[str, object]:
    """For the admin's page. A POST makes a new code, which the page at `path` takes."""
    address = request.build_absolute_uri(path)
    context: dict[str, object] = {
        "address": address,
        "loopback": _is_loopback(urlsplit(address).hostname or ""),
        "minutes": tablets.CODE_MINUTES,
    }
    if request.method == "POST":
        code = tablets.new_pairing_code(device)
        qr = segno.make_qr(f"{address}?code={code}", error="m")
        context |= {"code": code, "qr": qr.png_data_uri(scale=8)}
    return context


def _welcome(tablet: Tablet, token: str) -> HttpResponse:
    response = redirect("tablet:page", tablet.pk)
    callers.keep_tablet_token(response, tablet, token)
    return response


def _is_loopback(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return host.split(".")[-1] == "localhost"
    return address.is_loopback or address.is_unspecified
