"""The Celery application: `celery -A bbfloor worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bbfloor.settings")

app = Celery("bbfloor")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread, and the embedded worker runs in threads of its own.
app.set_default()
