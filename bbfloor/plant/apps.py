from django.apps import AppConfig


class PlantConfig(AppConfig):
    name = "bbfloor.plant"

    def ready(self) -> None:
        from bbfloor.plant.audited import WATCHES

        for watch in WATCHES:
            watch.start()
