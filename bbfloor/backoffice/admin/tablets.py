"""Tablets, and the reasons that they offer."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string

from bbfloor.lines.models import Reason
from bbfloor.people import tablets
from bbfloor.people.models import Tablet


@admin.register(Tablet)
class TabletAdmin(admin.ModelAdmin[Tablet]):
    list_display = ("name", "line", "paired", "worker", "pairing")
    list_filter = ("line",)
    list_select_related = ("line", "worker")
    search_fields = ("name",)
    actions = ("revoke",)

    def get_fields(self, request: HttpRequest, obj: Tablet | None = None) -> Any:
        return ("name", *self.get_readonly_fields(request, obj)) if obj else ("line", "name")

    def get_readonly_fields(self, request: HttpRequest, obj: Tablet | None = None) -> Any:
        return ("line", "paired", "paired_at", "worker", "pairing") if obj else ()

    @admin.display(boolean=True)
    def paired(self, tablet: Tablet) -> bool:
        return tablet.paired

    def pairing(self, tablet: Tablet) -> str:
        return render_to_string("backoffice/pairing.html", {"tablet": tablet})

    def save_model(self, request: HttpRequest, obj: Tablet, form: Any, change: bool) -> None:
        # Only the name, or this could write back a token that was revoked a moment ago.
        obj.save(update_fields=["name"] if change else None)

    @admin.action(description="Revoke: sign out and unpair", permissions=["change"])
    def revoke(self, request: HttpRequest, rows: QuerySet[Tablet]) -> None:
        for tablet in rows:
            tablets.revoke(tablet)
            self.log_change(request, tablet, "Revoked.")
        messages.success(request, "Revoked. A device has to be paired again to be used.")


@admin.register(Reason)
class ReasonAdmin(admin.ModelAdmin[Reason]):
    list_display = ("text", "kind", "code", "text_es", "text_de", "order", "active")
    list_editable = ("order", "active")
    list_filter = ("kind", "active")
    fields = ("kind", "text", "code", "text_es", "text_de", "order", "active")
    prepopulated_fields = {"code": ("text",)}
