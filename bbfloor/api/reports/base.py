from django.core.exceptions import ValidationError
from rest_framework import exceptions
from rest_framework.response import Response

from bbfloor.api.configuration.base import ConfigurationView


class CalendarView(ConfigurationView):
    def handle_exception(self, exc: Exception) -> Response:
        """The calendar's refusals are whole sentences that belong to no field."""
        if isinstance(exc, ValidationError):
            exc = exceptions.ValidationError(exc.messages)
        return super().handle_exception(exc)
