from django.db import models

from bbfloor.lines.models import Line

# The task's name, for the modules that ask for a forecast and that the task itself imports.
FORECAST = "bbfloor.shadow.tasks.forecast"


class Turn(models.Model):
    """Where one task stands for one subject, such as a line."""

    task = models.CharField(max_length=100)
    subject = models.PositiveBigIntegerField()
    rank = models.PositiveSmallIntegerField(default=0, help_text="A lower one goes first.")
    wanted = models.BooleanField(default=True, help_text="Until a run begins.")
    wanted_at = models.DateTimeField(null=True, help_text="Null for a routine run.")
    queued_at = models.DateTimeField(null=True)
    started = models.BooleanField(default=False)
    # These are set while Celery has a run.
    alive_at = models.DateTimeField(null=True, help_text="Of the last sign of life.")
    run = models.CharField(max_length=36, blank=True, help_text="Celery's ID for it.")
    slot = models.PositiveSmallIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["task", "subject"], name="one_turn_per_subject"),
            models.UniqueConstraint(fields=["task", "slot"], name="one_turn_per_slot"),
        ]

    def __str__(self) -> str:
        return f"{self.task} for {self.subject}"


class Prediction(models.Model):
    """The shadow simulator's latest result for a line."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0, help_text="Of the state that it started from.")
    result = models.JSONField(null=True)
    computed_at = models.DateTimeField(null=True)
    # Unused, and kept because 0.1.0 offered it.
    queued_at = models.DateTimeField(null=True, help_text="Set while a run waits for a worker.")

    def __str__(self) -> str:
        return f"prediction for {self.line}"


class Tuning(models.Model):
    """What trials found for the crew of a line with stations, whole steps or skills."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(help_text="Of the state that it was last checked against.")
    basis = models.CharField(max_length=32, help_text="Of the version and the crew.")
    result = models.JSONField(null=True)
    computed_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"tuning for {self.line}"


class Goal(models.Model):
    """What a supervisor asks of a line: by when, and how many."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    since = models.DateTimeField(help_text="Items count from this time.")
    until = models.DateTimeField()
    target = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return f"goal for {self.line}"


class Outlook(models.Model):
    """A line's latest forecast, and what its log has taught."""

    line = models.OneToOneField(Line, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0, help_text="Of the state that it started from.")
    forecast = models.JSONField(null=True)
    learnt = models.JSONField(null=True)
    computed_at = models.DateTimeField(null=True)
    # Unused, and kept because 0.1.0 offered them.
    wanted_at = models.DateTimeField(null=True, help_text="Of the last reason for a run at once.")
    queued_at = models.DateTimeField(null=True)
    busy = models.BooleanField(default=False, help_text="A run is queued or under way.")

    def __str__(self) -> str:
        return f"outlook for {self.line}"
