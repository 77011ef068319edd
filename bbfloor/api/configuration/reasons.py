"""The reasons for scrap and for calls, which all lines share."""

from rest_framework import generics

from bbfloor.api.configuration.base import ConfigurationView, StrictSerializer
from bbfloor.lines.models import Reason


class ReasonSerializer(StrictSerializer[Reason]):
    class Meta:
        model = Reason
        fields = ("id", "kind", "code", "text", "text_es", "text_de", "order", "active")


class ReasonsView(ConfigurationView, generics.ListCreateAPIView[Reason]):
    """The choices that tablets offer for scrap and for a call for help."""

    queryset = Reason.objects.all()
    serializer_class = ReasonSerializer


class ReasonView(ConfigurationView, generics.RetrieveUpdateDestroyAPIView[Reason]):
    """One reason. The log keeps the text that it had."""

    queryset = Reason.objects.all()
    serializer_class = ReasonSerializer
