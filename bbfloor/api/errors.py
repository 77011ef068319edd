"""Every error has a stable `code` and a `detail` for people."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import InterfaceError, OperationalError
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from bbfloor.brigade.errors import InvalidLine, Refused
from bbfloor.failures import explain
from bbfloor.floor.requests import UNAVAILABLE

logger = logging.getLogger(__name__)

_NO_FIELD = ("non_field_errors", NON_FIELD_ERRORS)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        return Response({"code": error.code, "detail": error.detail}, 409)
    if isinstance(error, OperationalError | InterfaceError):
        logger.error("%s", explain(error))
        return Response(UNAVAILABLE, 503, headers={"Retry-After": "1"})
    if isinstance(error, InvalidLine):
        return _invalid(list(error.problems))
    if isinstance(error, ValidationError):
        return _invalid(list(_problems(serializers.as_serializer_error(error))))
    if isinstance(error, exceptions.ValidationError):
        return _invalid(list(_problems(error.detail)))
    response = views.exception_handler(error, context)
    if response is not None:
        response.data["code"] = getattr(response.data["detail"], "code", "error")
    return response


def _invalid(problems: list[str]) -> Response:
    return Response({"code": "invalid", "detail": "\n".join(problems), "problems": problems}, 400)


def _problems(detail: object, place: str = "") -> Iterator[str]:
    if isinstance(detail, dict):
        for key, each in detail.items():
            yield from _problems(each, place if key in _NO_FIELD else f"{place}{key}: ")
    elif isinstance(detail, list):
        for each in detail:
            yield from _problems(each, place)
    else:
        yield f"{place}{detail}"
