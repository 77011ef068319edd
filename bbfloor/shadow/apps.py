from django.apps import AppConfig


class ShadowConfig(AppConfig):
    name = "bbfloor.shadow"

    def ready(self) -> None:
        from bbfloor.audit.watching import Watch

        goal = self.get_model("Goal")
        Watch(goal, ("since", "until", "target"), name=lambda row: row.line).start()
