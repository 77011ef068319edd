from importlib import import_module

from django.apps import AppConfig


class FloorConfig(AppConfig):
    name = "bbfloor.floor"

    def ready(self) -> None:
        import_module("bbfloor.floor.recall")  # for its signal receiver
