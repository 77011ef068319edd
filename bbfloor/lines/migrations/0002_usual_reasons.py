"""Reasons to begin with, so that tablets can scrap and call before an admin has made a list."""

from typing import Any

from django.db import migrations

REASONS = [
    ("scrap", "damaged", "Damaged", "Dañado", "Beschädigt"),
    ("scrap", "assembly", "Assembled wrongly", "Mal montado", "Falsch montiert"),
    ("scrap", "component", "Faulty component", "Componente defectuoso", "Bauteil fehlerhaft"),
    ("scrap", "other", "Other", "Otro", "Sonstiges"),
    ("help", "material", "Out of material", "Falta material", "Material fehlt"),
    ("help", "tool", "Tool or machine", "Herramienta o máquina", "Werkzeug oder Maschine"),
    ("help", "quality", "Quality question", "Duda de calidad", "Frage zur Qualität"),
    ("help", "safety", "Safety", "Seguridad", "Sicherheit"),
]


def add_reasons(apps: Any, schema_editor: Any) -> None:
    reason = apps.get_model("lines", "Reason")
    reason.objects.using(schema_editor.connection.alias).bulk_create(
        reason(kind=kind, code=code, text=en, text_es=es, text_de=de, order=order)
        for order, (kind, code, en, es, de) in enumerate(REASONS, 1)
    )


class Migration(migrations.Migration):
    dependencies = [("lines", "0001_initial")]
    operations = [migrations.RunPython(add_reasons, migrations.RunPython.noop)]
