import uuid

from django.db import models


class Upkeep(models.Model):
    """One row: how the site's backups and pruning stand."""

    site = models.UUIDField(default=uuid.uuid4, help_text="In the names of its backups.")
    backed_up_at = models.DateTimeField(null=True, help_text="The last good backup.")
    backup_wanted = models.BooleanField(default=False)
    backup_tried_at = models.DateTimeField(null=True, help_text="Kept fresh while one is made.")
    backup_error = models.TextField(blank=True)
    pruned_at = models.DateTimeField(null=True)
    pruned_receipt = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_upkeep")]

    def __str__(self) -> str:
        return "the site's upkeep"

    @classmethod
    def current(cls) -> "Upkeep":
        return cls.objects.get_or_create(pk=1)[0]
