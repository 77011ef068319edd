"""Moving items along the Y of `builders.y_line`."""


def hand_along(line):
    """A new item goes to the last worker, changing hands at 10 and 60 s of the 120."""
    line.tap("w1", "w1", "w2", "w2", "w2", "w3")


def build(line, items):
    for _ in range(items):
        hand_along(line)
        line.tap("w3", "w3")
