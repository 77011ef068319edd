import uuid

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.text import capfirst

from bbfloor.brigade import line as rules
from bbfloor.brigade.values import MAX_CODE, MAX_NAME
from bbfloor.formats.skills import held_problems, holding
from bbfloor.lines.models import Line
from bbfloor.transactions import unlocked

# Dark enough for white initials, and none is the colour of an instruction.
COLOURS = ("#7b3294", "#00727d", "#a14a00", "#c2185b", "#4a5a00", "#3f3fa8", "#5d4037", "#455a64")


class Role(models.TextChoices):
    WORKER = "worker"
    SUPERVISOR = "supervisor"
    ADMIN = "admin"


class LineAccess(models.Model):
    all_lines = models.BooleanField(default=True, help_text="Clear this to choose lines below.")
    lines = models.ManyToManyField(Line, blank=True, related_name="+")

    class Meta:
        abstract = True


class User(AbstractUser, LineAccess):
    """A supervisor, or an admin. Workers have no account."""

    def __str__(self) -> str:
        return self.username

    def set_password(self, raw_password: str | None) -> None:
        """Hashing is slow on purpose."""
        self.password, self._password = unlocked(make_password, raw_password), raw_password

    @property
    def role(self) -> Role:
        return Role.ADMIN if self.is_superuser else Role.SUPERVISOR


class Worker(models.Model):
    line = models.ForeignKey(
        Line,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="workers",
        help_text="Where they work. It changes when they join another line.",
    )
    code = models.CharField(max_length=MAX_CODE, help_text="Their name in the log and the API.")
    name = models.CharField(max_length=MAX_NAME, blank=True)
    speed = models.FloatField(default=1, help_text="1 is standard pace.")
    colour = models.CharField(
        max_length=7, blank=True, validators=[RegexValidator(r"^#[0-9a-fA-F]{6}\Z")]
    )
    photo = models.ImageField(upload_to="workers", blank=True)
    language = models.CharField(max_length=8, choices=settings.LANGUAGES, default="en")
    active = models.BooleanField(default=True, help_text="Clear this instead of deleting them.")
    pin_hash = models.CharField(max_length=128, blank=True, editable=False)
    badge_hash = models.CharField(max_length=64, null=True, blank=True, unique=True, editable=False)
    identity = models.UUIDField(
        default=uuid.uuid4,
        unique=True,
        editable=False,
        help_text="It never changes, and is never anyone else's.",
    )
    last_day = models.DateField(
        null=True,
        blank=True,
        help_text="For a temporary worker. At noon on the next day, they stop being active.",
    )
    skills = models.JSONField(
        default=dict, blank=True, help_text="By name, each with its last day or with null."
    )

    class Meta:
        ordering = ["name", "code"]
        constraints = [
            # Two line files may both list a w1, and mean two people.
            models.UniqueConstraint(fields=["line", "code"], name="one_worker_code_a_line")
        ]

    def __str__(self) -> str:
        return self.name or self.code

    def clean(self) -> None:
        if problems := held_problems(self.skills):
            raise ValidationError({"skills": [f"{capfirst(each)}." for each in problems]})
        if self.speed is not None and (problems := list(self.for_rules().problems())):
            raise ValidationError(problems)

    def for_rules(self) -> rules.Worker:
        """With expired skills too: see `rules.Worker.on`."""
        worker = rules.Worker(self.code, self.speed, self.name)
        return holding(worker, self.skills) if self.skills else worker

    @property
    def shown_colour(self) -> str:
        return self.colour or COLOURS[(self.pk or 0) % len(COLOURS)]


class Handle(models.Model):
    """From `first_seq` on, this code in a line's log means this worker, until the next handle."""

    line = models.ForeignKey(Line, models.CASCADE, related_name="+", db_index=False)
    code = models.CharField(max_length=MAX_CODE)
    first_seq = models.PositiveBigIntegerField()
    identity = models.UUIDField(db_index=True)  # no foreign key, so that it outlasts the worker

    class Meta:
        ordering = ["first_seq"]
        constraints = [
            models.UniqueConstraint(fields=["line", "code", "first_seq"], name="one_handle_a_seq")
        ]

    def __str__(self) -> str:
        return f"{self.code} from event {self.first_seq}"


class Device(models.Model):
    """Paired by a code that works once, and known from then on by a token in its cookie."""

    name = models.CharField(max_length=80)
    code_hash = models.CharField(max_length=64, null=True, blank=True, unique=True, editable=False)
    code_expires_at = models.DateTimeField(null=True, editable=False)
    token_hash = models.CharField(max_length=64, null=True, blank=True, unique=True, editable=False)
    paired_at = models.DateTimeField(null=True, editable=False)
    seen_at = models.DateTimeField("last connected", null=True, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def paired(self) -> bool:
        return self.token_hash is not None


class Tablet(Device):
    line = models.ForeignKey(Line, models.CASCADE, related_name="tablets")
    worker = models.OneToOneField(
        Worker, models.SET_NULL, null=True, blank=True, editable=False, verbose_name="signed in"
    )
    shared = models.BooleanField(
        "crew screen",
        default=False,
        help_text="It shows everyone who has signed in on the line, each with their own button.",
    )

    class Meta:
        ordering = ["line_id", "name"]


class SignIn(models.Model):
    """A worker has shown their PIN or badge on one of a line's devices."""

    worker = models.OneToOneField(Worker, models.CASCADE, primary_key=True)
    line = models.ForeignKey(Line, models.CASCADE, related_name="sign_ins")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"sign-in at {self.at}"


class Display(Device, LineAccess):
    """A TV. It is no `Caller`, so its token opens nothing but the wall display."""

    class Meta:
        ordering = ["name"]
        verbose_name = "wall display"


class Token(LineAccess):
    """For a program that uses the API."""

    name = models.CharField(max_length=80)
    role = models.CharField(max_length=16, choices=Role, default=Role.SUPERVISOR)
    worker = models.ForeignKey(
        Worker, models.CASCADE, null=True, blank=True, help_text="For the worker role only."
    )
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if (self.role == Role.WORKER) != (self.worker_id is not None):
            raise ValidationError({"worker": "A worker's token needs one, and no other has one."})


class Link(models.Model):
    """A link that works once: it makes the first admin."""

    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"link until {self.expires_at}"


class Attempt(models.Model):
    """A guess at a secret. In the database, so that all server processes count together."""

    key = models.CharField(max_length=64, db_index=True)
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"attempt at {self.at}"


class Revocation(models.Model):
    """A right or a secret that was taken away. A restore must not bring it back."""

    fingerprint = models.CharField(max_length=64, primary_key=True)
    at = models.DateTimeField()
    stands = models.BooleanField(help_text="False once it has been given back.")

    def __str__(self) -> str:
        return f"revocation at {self.at}"
