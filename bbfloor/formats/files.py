"""What all files have in common: a name, a size, and problems that start with that name."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from bbfloor.brigade.errors import InvalidLine
from bbfloor.formats.limits import MAX_BYTES, MAX_PROBLEMS


def split_name(filename: str) -> tuple[str, str]:
    """The title and the lower-case suffix. Browsers may send a whole Windows path."""
    path = PureWindowsPath(filename.strip())
    return path.stem, path.suffix.lower()


def load(path: Path) -> bytes:
    """Reads no more than it takes to see that a file is too large."""
    with problems_of(str(path)):
        try:
            if path.is_dir():
                raise InvalidLine("is a folder, not a file")
            with path.open("rb") as file:
                return file.read(MAX_BYTES + 1)
        except FileNotFoundError:
            raise InvalidLine("no such file") from None
        except OSError as error:
            raise InvalidLine(f"cannot be read: {error.strerror}") from None


def check_size(data: bytes) -> None:
    if len(data) > MAX_BYTES:
        raise InvalidLine(f"the file is too large: the limit is {MAX_BYTES >> 20} MB")
    if not data.strip(b" \t\r\n\0\x1a\xef\xbb\xbf\xff\xfe"):
        raise InvalidLine("the file is empty")


def abridged(problems: Sequence[str]) -> tuple[str, ...]:
    more = len(problems) - MAX_PROBLEMS
    return (*problems[:MAX_PROBLEMS], f"and {more:,} more problems") if more > 1 else (*problems,)


@contextmanager
def problems_of(filename: str) -> Iterator[None]:
    try:
        yield
    except InvalidLine as error:
        raise InvalidLine(*(f"{filename}: {each}" for each in abridged(error.problems))) from None
