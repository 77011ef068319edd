from collections.abc import Mapping
from typing import IO, Any

import msgspec
from rest_framework import exceptions, parsers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

from bbfloor.formats.limits import MAX_BYTES


class JSONParser(parsers.BaseParser):
    """Unlike DRF's own, it has a size limit and survives deep nesting."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(MAX_BYTES + 1)
        if len(body) > MAX_BYTES:
            raise exceptions.ParseError(f"The body is over {MAX_BYTES:,} bytes.")
        try:
            return msgspec.json.decode(body)
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(f"The body is not JSON: {error}") from None


class AnyAccept(DefaultContentNegotiation):
    """For a route with one type of answer, so that no Accept header is wrong. Errors are JSON."""

    def get_accept_list(self, request: Request) -> list[str]:
        return ["*/*"]
