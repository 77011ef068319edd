from django.apps import AppConfig


class PeopleConfig(AppConfig):
    name = "bbfloor.people"

    def ready(self) -> None:
        from bbfloor.people.audited import WATCHES

        for watch in WATCHES:
            watch.start()
