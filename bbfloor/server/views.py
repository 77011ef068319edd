"""The few pages that belong to no app."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, SuspiciousFileOperation
from django.core.files.storage import default_storage
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from bbfloor.lines.models import Line
from bbfloor.people.callers import paired_display, paired_tablets


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        is_new = request.user.is_superuser and not Line.objects.exists()
        return redirect("editor:home" if is_new else "dashboard:plant")
    if paired_tablets(request.COOKIES).exists():
        return redirect("tablet:start")
    if paired_display(request.COOKIES):
        return redirect("wall:page")
    return redirect(settings.LOGIN_URL)


@login_not_required
def admin_sign_in(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated and not request.user.is_staff:
        raise PermissionDenied("This page is for the admin role.")
    return redirect_to_login(request.GET.get("next", "/admin/"))


@login_not_required
def upload(request: HttpRequest, name: str) -> HttpResponse:
    """A picture, for users and paired tablets. Every stored one is a JPEG of our own making."""
    if not (request.user.is_authenticated or paired_tablets(request.COOKIES).exists()):
        raise PermissionDenied
    try:
        with default_storage.open(name) as picture:
            content = picture.read()
    except (OSError, ValueError, SuspiciousFileOperation):
        raise Http404 from None
    # A name is never used for a second picture.
    cache = {"Cache-Control": "private, max-age=31536000, immutable"}
    return HttpResponse(content, content_type="image/jpeg", headers=cache)
