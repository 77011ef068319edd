"""Compiling plain Python with numba, and keeping the result on disk."""

from collections.abc import Callable
from functools import cache
from inspect import getmembers, isfunction
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar
from zlib import crc32

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def inline(function: Callable[..., Any]) -> None:
    """For one that allocates nothing, and so can do without counting references to its arrays."""
    register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function)


def inline_all(*modules: ModuleType) -> int:
    """Returns their `version`."""
    for module in modules:
        for _, each in getmembers(module, isfunction):
            if each.__module__ == module.__name__:
                inline(each)
    return version(*modules)


def version(*modules: ModuleType) -> int:
    """Numba's cache watches only a kernel's own file, but its key has what a closure holds."""
    return crc32(b"".join(Path(str(module.__file__)).read_bytes() for module in modules))


def compiled(kernel: Function) -> Function:
    try:
        return njit(nogil=True, cache=True)(kernel)  # type: ignore[return-value]
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        return njit(nogil=True)(kernel)  # type: ignore[return-value]
