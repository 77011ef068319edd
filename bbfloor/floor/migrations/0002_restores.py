import uuid

from django.db import migrations, models


def draw_log_ids(apps, schema_editor):  # type: ignore[no-untyped-def]
    """The default is drawn once, for all rows."""
    floors = apps.get_model("floor", "Floor").objects.using(schema_editor.connection.alias)
    for pk in list(floors.values_list("pk", flat=True)):
        floors.filter(pk=pk).update(log_id=uuid.uuid4())


class Migration(migrations.Migration):
    dependencies = [("floor", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="LostLine",
            fields=[
                ("code", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("last_item", models.PositiveBigIntegerField()),
                ("last_stock", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.AddField(
            model_name="floor",
            name="log_id",
            field=models.UUIDField(default=uuid.uuid4, help_text="Drawn again by each restore."),
        ),
        migrations.RunPython(draw_log_ids, migrations.RunPython.noop),
    ]
