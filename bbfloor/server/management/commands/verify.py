from typing import Any

from django.core.management import CommandError
from django.db import connection

from bbfloor.failures import how_to_restore
from bbfloor.floor.models import Floor
from bbfloor.floor.verify import differences
from bbfloor.server.backups import damage
from bbfloor.server.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Replay each line's log, and fail if the stored state differs from it."

    def handle(self, *args: Any, **options: Any) -> None:
        if connection.vendor == "sqlite":
            damage.check_file()
        problems, floors = [], Floor.objects.select_related("line").order_by("line__code")
        if not floors:
            self.stdout.write("There is no published line to verify.")
        for floor in floors:
            if found := differences(floor.pk):
                problems += [f"line {floor.line.code}: {each}" for each in found]
            else:
                self.stdout.write(f"line {floor.line.code}: the state matches its log")
        if problems:
            raise CommandError(f"{'; '.join(problems)}. {how_to_restore()}")
