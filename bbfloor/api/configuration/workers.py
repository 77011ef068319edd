"""A line's workers. The lineup itself changes by actions."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, generics, serializers

from bbfloor.api.access import caller_of, sees_speeds
from bbfloor.api.configuration.base import ConfigurationView, StrictSerializer
from bbfloor.brigade import line as rules
from bbfloor.formats.fields import Fields
from bbfloor.formats.linefile import skills_of, with_skills
from bbfloor.formats.skills import Held, held_by, holding
from bbfloor.people.models import Worker
from bbfloor.setup import workers
from bbfloor.site import STANDARD_SPEED

_NOBODY = rules.Worker("-")
_DATED_SKILL = {
    "type": "object",
    "required": ["code"],
    "properties": {"code": {"type": "string"}, "until": {"type": "string", "format": "date"}},
}


@extend_schema_field({"type": "array", "items": {"oneOf": [{"type": "string"}, _DATED_SKILL]}})
class SkillsField(serializers.Field[Held, Any, Any, Any]):
    def to_representation(self, value: Held) -> Any:
        return skills_of(holding(_NOBODY, value))

    def to_internal_value(self, data: Any) -> Held:
        given = Fields({"skills": data}, "", [])
        worker = with_skills(_NOBODY, given)
        if problems := given.problems or list(worker.problems()):
            raise serializers.ValidationError(problems[:20])
        return held_by(worker)


class RosterEntrySerializer(StrictSerializer[Worker]):
    """`pin` and `badge` are never given back. Null takes one away."""

    pin = serializers.CharField(write_only=True, required=False, allow_null=True)
    badge = serializers.CharField(write_only=True, required=False, allow_null=True)
    has_pin = serializers.BooleanField(source="pin_hash", read_only=True)
    has_badge = serializers.SerializerMethodField()
    rank = serializers.IntegerField(source="place.rank", read_only=True, allow_null=True)
    skills = SkillsField(
        required=False, help_text="All of them, for every line. `until` is a skill's last day."
    )

    class Meta:
        model = Worker
        fields = (
            *("code", "name", "speed", "colour", "language", "active", "photo", "rank"),
            *("pin", "badge", "has_pin", "has_badge", "identity", "last_day", "skills"),
        )
        read_only_fields = ("photo",)

    @cached_property
    def _shows_speeds(self) -> bool:
        return sees_speeds(self.context["request"])

    def to_representation(self, instance: Worker) -> dict[str, Any]:
        data = super().to_representation(instance)
        return data if self._shows_speeds else {**data, "speed": STANDARD_SPEED}

    def get_has_badge(self, worker: Worker) -> bool:
        return worker.badge_hash is not None

    def create(self, validated_data: dict[str, Any]) -> Worker:
        return workers.save_worker(None, validated_data, caller_of(self.context["request"]).name)

    def update(self, instance: Worker, validated_data: dict[str, Any]) -> Worker:
        return workers.save_worker(
            instance.pk, validated_data, caller_of(self.context["request"]).name
        )


class WorkersView(ConfigurationView, generics.ListCreateAPIView[Worker]):
    """The workers of a line, in or out of its lineup. `rank` is their place in it, from 0."""

    serializer_class = RosterEntrySerializer

    def get_queryset(self) -> QuerySet[Worker]:
        return self.line.workers.select_related("place")

    def perform_create(self, serializer: serializers.BaseSerializer[Worker]) -> None:
        serializer.save(line=self.line)


class WorkerView(ConfigurationView, generics.RetrieveUpdateDestroyAPIView[Worker]):
    """One worker. They have to leave the lineup before they are deactivated or deleted."""

    serializer_class = RosterEntrySerializer

    def get_object(self) -> Worker:
        # Compared here, because an address can hold characters that a database refuses.
        code = self.kwargs["worker"]
        if worker := next((each for each in self.line.workers.all() if each.code == code), None):
            return worker
        raise exceptions.NotFound(f"This line has no worker {code[:80]!r}.")

    def perform_destroy(self, instance: Worker) -> None:
        workers.delete_worker(instance.pk)
