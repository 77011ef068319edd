"""The Celery application: `celery -A bbfloor worker`."""

import os
import sys
from typing import Any

from celery import Celery
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bbfloor.settings")

app = Celery("bbfloor")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread, and the embedded worker runs in threads of its own.
app.set_default()


@app.on_configure.connect
def _read_settings(**_: Any) -> None:
    """Celery would show a bad one as a traceback."""
    try:
        settings.INSTALLED_APPS  # noqa: B018 (reads the environment)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
