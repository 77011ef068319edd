"""`<line:code>` in addresses. What cannot be a code never reaches the database."""

from django.urls.converters import StringConverter

from bbfloor.brigade.line import LINE_CODE


class LineCode(StringConverter):
    regex = LINE_CODE
