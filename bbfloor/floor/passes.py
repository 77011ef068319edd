"""What a socket showed to get in. It is checked again for as long as the socket stays open."""

from collections.abc import Collection, Mapping
from importlib import import_module
from typing import Any, NamedTuple
from urllib.parse import parse_qs, urlsplit

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, parse_cookie

from bbfloor.people import callers
from bbfloor.people.models import User
from bbfloor.people.secrets import digest


class Pass(NamedTuple):
    token_hash: str = ""
    session_key: str = ""


def shown(scope: Mapping[str, Any]) -> Pass | None:
    """A bearer token; else a tablet's cookie, for `?tablet=ID`; else a user's session."""
    headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
    if secret := callers.bearer(headers.get("authorization", "")):
        return Pass(token_hash=digest(secret))
    # A browser sends cookies from any site's page, so the page has to be ours.
    if not _same_origin(headers):
        return None
    cookies = parse_cookie(headers.get("cookie", ""))
    if tablet := parse_qs(scope["query_string"].decode("latin-1")).get("tablet"):
        secret = cookies.get(callers.tablet_cookie(tablet[0]))
        return Pass(token_hash=digest(secret)) if secret else None
    session_key = cookies.get(settings.SESSION_COOKIE_NAME, "")
    return Pass(session_key=session_key) if session_key.isalnum() else None


def check(passes: Collection[Pass]) -> dict[Pass, callers.Caller]:
    """The callers behind those that are still valid."""
    by_hash = callers.of_hashes({each.token_hash for each in passes if each.token_hash})
    valid = {Pass(token_hash=token_hash): caller for token_hash, caller in by_hash.items()}
    for each in passes:
        if each.session_key and (user := _user(each.session_key)):
            valid[each] = callers.of_user(user)
    return valid


def _same_origin(headers: dict[str, str]) -> bool:
    try:
        return urlsplit(headers["origin"]).netloc.lower() == headers["host"].lower()
    except (KeyError, ValueError):
        return False


def _user(session_key: str) -> User | None:
    request = HttpRequest()
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    user = auth.get_user(request)
    return user if isinstance(user, User) else None
