from django.db import models

from bbfloor.plant.models import Checkpoint


class KeptTally(models.Model):
    """The sums for the stretch up to a checkpoint. A cache, which makes long ranges quick."""

    checkpoint = models.OneToOneField(
        Checkpoint, models.CASCADE, primary_key=True, related_name="+"
    )
    basis = models.CharField(max_length=32)  # a digest of all else that the sums depend on
    sums = models.TextField()

    def __str__(self) -> str:
        return f"tally up to checkpoint {self.pk}"
