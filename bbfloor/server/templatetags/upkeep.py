from typing import Any

from django import template

from bbfloor.server.backups import schedule

register = template.Library()


@register.inclusion_tag("server/_backup_standing.html")
def backup_standing(only_trouble: bool = False) -> dict[str, Any]:
    return {"standing": schedule.standing(), "only_trouble": only_trouble}
