"""A part's ID as digits, which a scanner types the same under every keyboard layout."""

from zlib import crc32

from bbfloor.brigade.buffers import STOCK, Part

PREFIX = "8"
_HEAD = 8  # the prefix, whether it is stock, and six digits for the line and the buffer


def barcode(line: str, part: Part) -> str:
    """An even number of digits, which Code 128 packs two to a symbol."""
    stock = part.origin.startswith(STOCK)
    number = part.origin.removeprefix(STOCK)
    place = crc32(f"{line}/{part.buffer}".encode()) % 1_000_000
    return f"{PREFIX}{int(stock)}{place:06}{number.zfill(len(number) + len(number) % 2)}"


def origin_of(digits: str) -> str | None:
    """The item or stock number in a barcode. Compare with `barcode` to find its buffer."""
    if not (digits.isascii() and digits.isdigit() and digits.startswith(PREFIX)):
        return None
    if not _HEAD < len(digits) <= _HEAD + 12:
        return None
    return f"{STOCK if digits[1] == '1' else ''}{int(digits[_HEAD:])}"
