"""Health and readiness. Both are open, so they say little."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse

from bbfloor.floor.hub import hub
from bbfloor.floor.models import Floor
from bbfloor.shadow.dispatcher import dispatcher


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})


@login_not_required
def ready(request: HttpRequest) -> HttpResponse:
    """Without Redis the floor still works, so a load balancer should keep sending."""
    try:
        Floor.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "degraded" if hub.failing or dispatcher.failing else "ok"})
