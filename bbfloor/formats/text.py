"""The one place where a file's bytes become text."""

import codecs
import re
from dataclasses import dataclass

from bbfloor.brigade.errors import InvalidLine

# What a person may choose when a file does not say, with a name for each.
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
    "mac-roman": "Western European (Mac Roman)",
    "cp850": "Western European (DOS 850)",
}

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "mac-roman", "cp850")
_SAMPLE = 2**16

# What the wrong code page makes of words: rare signs, signs inside words, stray capitals.
_GARBLED = re.compile(
    "[\ufffd¤¦¨¬¯\u00b8¶ƒˆ\u02dc†‡‰˘˙\u02dbˇ˝\u2200-\u25ff]"
    "|(?<=[A-Za-z])[¡-©«-³¹-¿÷\u201a„…\u2039\u203a•€“”](?=[a-z])"
    "|(?<=[a-z])[À-ÖÙ-ÞŒŠŽŸŚŹŤ]"
)
_WORD_END = re.compile(r"[\s,;|\"]")
_LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str = "") -> Decoded:
    """A byte-order mark wins over a chosen encoding. A guess is always noted."""
    if known := _marked(data) or encoding:
        return Decoded(_strictly(data, known), known)
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _guess(data, error.start)
    return Decoded(_strictly(data, "utf-8"), "utf-8")


def decode_loosely(data: bytes) -> str:
    """For files of numbers, whose remarks may be in any encoding."""
    return data.decode(_marked(data) or "utf-8", "replace").lstrip("\ufeff")


def lines(text: str) -> list[str]:
    return _LINE_END.split(text)


def _marked(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every second byte.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 8:
            return encoding
    return ""


def _strictly(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise InvalidLine(
            f"line {len(lines(before))}: the byte 0x{data[error.start]:02X} is not valid in "
            f"{ENCODINGS.get(encoding, encoding.upper())}; save the file again as UTF-8"
        ) from None
    # DOS ends files with Ctrl-Z, and some exports pad them with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = len(lines(text[: text.index("\0")]))
        raise InvalidLine(f"line {line}: holds a zero byte, so this is not a text file")
    return text


def _guess(data: bytes, first: int) -> Decoded:
    start = max(first - _SAMPLE // 2, 0)
    sample = data[start : start + _SAMPLE]
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    as_utf8 = sum(len(each.encode()) for each in sample.decode(errors="ignore") if each > "\x7f")
    line = len(lines(data[:first].decode()))
    if as_utf8 > high / 2 or in_runs > high / 2:
        # Damaged UTF-8, or another script than Latin: any guess would garble whole words.
        raise InvalidLine(
            f"line {line}: the text is not UTF-8, and its encoding cannot be told from its bytes; "
            "save the file again as UTF-8, or choose its encoding"
        )
    page = min(_LATIN_PAGES, key=lambda page: len(_GARBLED.findall(sample.decode(page, "replace"))))
    text = _strictly(data, page)
    # One word and no more, since the next cell may hold a PIN.
    before = _WORD_END.split(text[max(first - 20, 0) : first])[-1]
    word = before + text[first : first + 1] + _WORD_END.split(text[first + 1 : first + 20])[0]
    note = (
        f"The file is not UTF-8 and was read as {ENCODINGS[page]}. If {word!r} on line {line} "
        "looks wrong, save the file again as UTF-8, or choose its encoding."
    )
    return Decoded(text, page, (note,))
