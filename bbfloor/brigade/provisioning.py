"""Definition 1 of the paper: does each item have the parts that it will need?"""

from collections.abc import Collection

from bbfloor.brigade.buffers import Buffers
from bbfloor.brigade.route import Route


def needed(route: Route, step: int, skipped: Collection[str] = ()) -> list[str]:
    """The buffers that must hold a part for an item whose next step is `step`.

    Those are the buffers that it has passed or skips, and has yet to pick up from.
    """
    return [
        each.code
        for each in route.tree
        if each.feeds is not None
        and each.feeds not in skipped
        and (each.code in skipped or route.span(each.code).stop <= step)
        and step <= route.span(each.feeds).start
    ]


def lacking(
    route: Route, buffers: Buffers, item: int, step: int, skipped: Collection[str] = ()
) -> list[str]:
    """The buffers with no part reserved for this item. With none, it is fully provisioned."""
    return [code for code in needed(route, step, skipped) if not buffers.own(code, item)]
