from importlib import import_module

from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "bbfloor.reports"

    def ready(self) -> None:
        import_module("bbfloor.reports.tasks")  # for its signal receiver
