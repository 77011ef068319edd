import json
import uuid

from django.db import migrations

ACTIONS = {1: "added", 2: "changed", 3: "deleted"}
DRAFTS = {
    "Saved the draft.": "saved the draft of",
    "Discarded the draft.": "discarded the draft of",
}
KINDS = {"token": "API token", "display": "wall display"}


def move_history(apps, schema_editor):  # type: ignore[no-untyped-def]
    """What Django's admin recorded becomes the beginning of the audit log."""
    alias, entry = schema_editor.connection.alias, apps.get_model("audit", "Entry")
    lines = apps.get_model("lines", "Line").objects.using(alias).values_list("pk", "code")
    codes = {str(pk): code for pk, code in lines}
    history = apps.get_model("admin", "LogEntry").objects.using(alias)
    entries = []
    for old in history.select_related("user", "content_type").order_by("pk"):
        model = old.content_type.model if old.content_type else "row"
        entries.append(
            entry(
                key=uuid.uuid5(uuid.NAMESPACE_OID, f"{old.pk} {old.action_time.timestamp()}"),
                at=old.action_time,
                actor=old.user.username,
                door="page" if old.change_message in DRAFTS else "admin",
                action=DRAFTS.get(old.change_message) or ACTIONS[old.action_flag],
                kind=KINDS.get(model, model),
                target=(old.object_id or "")[:64],
                name=old.object_repr,
                line=codes.get(old.object_id, "") if model == "line" else "",
                details="" if old.change_message in DRAFTS else _details(old.change_message),
            )
        )
    entry.objects.using(alias).bulk_create(entries, batch_size=500)
    history.all().delete()


def _details(message: str) -> str:
    if not message.startswith("["):
        return message
    return "\n".join(
        f"{verb.capitalize()}: {', '.join(filter(None, [of.get('object'), *of.get('fields', ())]))}"
        for each in json.loads(message)
        for verb, of in each.items()
        if of
    )


class Migration(migrations.Migration):
    dependencies = [
        ("admin", "0003_logentry_add_action_flag_choices"),
        ("audit", "0001_initial"),
        ("lines", "0001_initial"),
    ]

    operations = [migrations.RunPython(move_history, migrations.RunPython.noop)]
