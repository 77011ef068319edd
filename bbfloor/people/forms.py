from typing import Any

from django.contrib.auth import forms
from django.core.exceptions import ValidationError

from bbfloor.brigade.errors import Refused
from bbfloor.people import throttle
from bbfloor.people.models import User


class SignInForm(forms.AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        assert self.request is not None
        address, name = throttle.address(self.request), self.cleaned_data.get("username")
        try:
            with (
                throttle.guess("sign-in", address, limit=50),
                throttle.guess("password", address, name),
            ):
                return super().clean()
        except Refused as refusal:
            raise ValidationError(refusal.detail, code=refusal.code) from None


class FirstAdminForm(forms.UserCreationForm[User]):
    class Meta:
        model = User
        fields = ("username",)

    def __init__(self, data: Any = None) -> None:
        super().__init__(data, instance=User(is_staff=True, is_superuser=True))
