from django.apps import AppConfig
from django.urls import register_converter

from bbfloor.lines.converters import LineCode


class LinesConfig(AppConfig):
    name = "bbfloor.lines"

    def ready(self) -> None:
        register_converter(LineCode, "line")
