from django.db import models

from bbfloor.lines.models import Line


class Prediction(models.Model):
    """The shadow simulator's latest result for a line."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0, help_text="Of the state that it started from.")
    result = models.JSONField(null=True)
    computed_at = models.DateTimeField(null=True)
    queued_at = models.DateTimeField(null=True, help_text="Set while a run waits for a worker.")

    def __str__(self) -> str:
        return f"prediction for {self.line}"
