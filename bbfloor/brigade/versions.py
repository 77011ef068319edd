"""Which changes to a line can take effect under items in progress."""

from bbfloor.brigade.line import Line


def fits(old: Line, new: Line) -> bool:
    """Does every item and part mean the same under the new version?

    Names, times, texts, pictures, the floor plan and the settings may all differ.
    """
    return old.route.order == new.route.order and all(
        _same_shape(old, new, code) for code in old.route.order
    )


def obsolete_buffers(old: Line, new: Line) -> set[str]:
    """The buffers whose spares the new version can never use."""
    return set(old.tree.largest_first) - set(new.tree.largest_first)


def _same_shape(old: Line, new: Line, code: str) -> bool:
    a, b = old.tree[code], new.tree[code]
    if (a.feeds, a.quantity, len(a.steps)) != (b.feeds, b.quantity, len(b.steps)):
        return False
    # A name that turns up at another place is a step that moved, not one that was reworded.
    changed = [(x.name, y.name) for x, y in zip(a.steps, b.steps, strict=True) if x.name != y.name]
    return not {name for name, _ in changed} & {name for _, name in changed}
