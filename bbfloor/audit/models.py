import uuid

from django.db import models

from bbfloor.brigade.values import MAX_CODE, MAX_NAME


class Door(models.TextChoices):
    PAGE = "page", "A page"
    ADMIN = "admin", "The admin"
    API = "api", "The API"
    FLOOR = "floor", "The floor"
    COMMAND = "command", "A command"
    PROGRAM = "program", "A program"


class Entry(models.Model):
    """It holds words and no foreign key, so that it outlasts what it is about."""

    key = models.UUIDField(default=uuid.uuid4, unique=True, help_text="The same in any backup.")
    at = models.DateTimeField("when", db_index=True)
    actor = models.CharField("who", max_length=MAX_NAME)
    door = models.CharField("source", max_length=16, choices=Door)
    action = models.CharField(max_length=40)
    kind = models.CharField(max_length=40)
    target = models.CharField(max_length=MAX_CODE, blank=True, help_text="The ID of its row.")
    name = models.CharField(max_length=MAX_NAME, blank=True)
    line = models.CharField(max_length=MAX_CODE, blank=True)
    details = models.TextField(blank=True)

    class Meta:
        ordering = ["-at", "-pk"]
        verbose_name, verbose_name_plural = "audit log entry", "audit log entries"
        indexes = [models.Index(fields=["kind", "target"], name="audit_by_target")]

    def __str__(self) -> str:
        """Without the name, which may no longer be shown."""
        return f"{self.actor} {self.action} {self.kind}"
