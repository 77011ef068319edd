"""`bbfloor X`, which is also `python manage.py X`."""

import os
import signal
import sys
from contextlib import ExitStack
from tempfile import TemporaryDirectory

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "bbfloor.settings"
    with ExitStack() as stack:
        # This has to come before the settings are read.
        if sys.argv[1:2] == ["demo"]:
            _use_scratch_data(stack)
        try:
            settings.INSTALLED_APPS  # noqa: B018 (reads the environment)
        except ImproperlyConfigured as error:
            sys.exit(str(error))
        if sys.argv[1:] in ([], ["-h"], ["--help"]):
            _list_commands()
        else:
            execute_from_command_line(["bbfloor", *sys.argv[1:]])


def _list_commands() -> None:
    django.setup()
    print("usage: bbfloor COMMAND [options]\n")
    for name, app in sorted(get_commands().items()):
        if app == "bbfloor.server":
            print(f"  {name:14}{load_command_class(app, name).help}")
    print("\n`bbfloor COMMAND --help` lists the options, and `bbfloor help` Django's own commands.")


def _use_scratch_data(stack: ExitStack) -> None:
    folder = TemporaryDirectory(prefix="bbfloor-demo-", ignore_cleanup_errors=True)
    os.environ["BBFLOOR_DATA_DIR"] = os.environ["BBFLOOR_SCRATCH"] = stack.enter_context(folder)
    for name in ("DATABASE_URL", "REDIS_URL", "BBFLOOR_HTTPS", "BBFLOOR_HOSTS"):
        os.environ.pop(name, None)
    # The default action would end the process with the folder still there.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
