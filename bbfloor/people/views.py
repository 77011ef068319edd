from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from bbfloor.people.credentials import link_works
from bbfloor.people.forms import FirstAdminForm
from bbfloor.people.models import Link


@login_not_required
@never_cache
def first_admin(request: HttpRequest, secret: str) -> HttpResponse:
    if not link_works(secret):
        return render(request, "people/link_used.html", status=404)
    form = FirstAdminForm(request.POST or None)
    if not form.is_valid():
        return render(request, "people/first_admin.html", {"form": form})
    with transaction.atomic():
        deleted, _ = Link.objects.all().delete()
        if deleted:  # else another request got there first
            login(request, form.save())
    return redirect("home")
