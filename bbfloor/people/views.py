from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from bbfloor.people.credentials import find_link
from bbfloor.people.forms import FirstAdminForm


@login_not_required
@never_cache
@transaction.atomic
def link(request: HttpRequest, secret: str) -> HttpResponse:
    found = find_link(secret)
    if found is None:
        if request.user.is_authenticated:
            return redirect("home")
        return render(request, "people/link_used.html", status=404)
    user = found.user
    if user is None:
        form = FirstAdminForm(request.POST or None)
        if not form.is_valid():
            return render(request, "people/first_admin.html", {"form": form})
        user = form.save()
    if not found.delete()[0]:  # another request got there first
        transaction.set_rollback(True)
        return redirect("home")
    login(request, user)
    return redirect("home")
