from django.apps import AppConfig
from django.urls import register_converter

from bbfloor.lines.converters import LineCode


class LinesConfig(AppConfig):
    name = "bbfloor.lines"

    def ready(self) -> None:
        from bbfloor.lines.audited import WATCHES

        register_converter(LineCode, "line")
        for watch in WATCHES:
            watch.start()
