"""Log lines with no secret in them, wherever they come from."""

import logging
import re

# Tokens and one-time links, and the password in an address.
_SECRETS = re.compile(r"\bbb_[\w-]{20,}|(?<=:)[^\s:/@]+(?=@)")


def masked(text: str) -> str:
    return _SECRETS.sub("***", text)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return masked(super().format(record))
