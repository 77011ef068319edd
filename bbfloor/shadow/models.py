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


class Goal(models.Model):
    """What a supervisor asks of a line: by when, and how many."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    since = models.DateTimeField(help_text="Items count from this time.")
    until = models.DateTimeField()
    target = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return f"goal for {self.line}"


class Outlook(models.Model):
    """A line's latest forecast, what its log has taught, and its turn for the next run."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0, help_text="Of the state that it started from.")
    forecast = models.JSONField(null=True)
    learnt = models.JSONField(null=True)
    computed_at = models.DateTimeField(null=True)
    wanted_at = models.DateTimeField(null=True, help_text="Of the last reason for a run at once.")
    queued_at = models.DateTimeField(null=True)
    busy = models.BooleanField(default=False, help_text="A run is queued or under way.")

    def __str__(self) -> str:
        return f"outlook for {self.line}"
