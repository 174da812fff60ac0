"""The keywords of a call, and their way into the library's options."""

import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict

from shatter._session import Java, jvm


class Options(TypedDict, total=False):
    """The keywords that every call takes, named as the flags of the command line.

    Attributes:
        tolerance: The largest relative error to accept; above it, ``ToleranceNotMet`` is raised.
        seed: The same input, seed and settings give the same bits. The default is 1.
        block_size: The edge of a tile.
        leaf_size: One task finishes a subproblem of at most this many rows.
        gather: Whether matrices come back as arrays. By default they do if all inputs were local.
        progress: Whether a long call shows a bar. By default it does in a terminal or notebook.
        shape: The size of a DataFrame of entries. By default its largest indices give it.
        variable: Which array of a file; for two files, one name or a pair.
        input_format: What a text file is: mtx, csv, entries, edges or abaqus. This and the keywords
            from ``symmetric`` to ``hdf5_order`` say how to read a file or a DataFrame.
        symmetric: True mirrors one triangle, or each edge of an undirected graph. False says that
            the input is the whole matrix. By default the input says, and a doubt gets a warning.
        hermitian: As ``symmetric=True``, with conjugation.
        check_finite: Ignored, as are ``overwrite_a`` and ``overwrite_b``: entries are always
            checked, and never overwritten.
    """

    tolerance: float | None
    seed: int
    block_size: int | None
    leaf_size: int | None
    gather: bool | None
    progress: bool | None
    shape: tuple[int, int] | None
    variable: str | Sequence[str] | None
    input_format: str | None
    symmetric: bool | None
    hermitian: bool
    delimiter: str | None
    decimal: str | None
    skip_lines: int | None
    index_columns: int | None
    index_base: int | None
    hdf5_order: str | None
    check_finite: bool
    overwrite_a: bool
    overwrite_b: bool


_OF_FILES = (
    "input_format",
    "symmetric",
    "hermitian",
    "delimiter",
    "decimal",
    "skip_lines",
    "index_columns",
    "index_base",
    "hdf5_order",
)


def _real(value: object) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError
    return float(value)


def _whole(value: Any, bits: int = 31) -> int:  # noqa: ANN401
    whole = operator.index(value)
    if whole.bit_length() > bits:
        raise TypeError
    return whole


def _regions(value: str | Sequence[str]) -> Java:
    regions = [value] if isinstance(value, str) else list(value)
    if not all(isinstance(region, str) for region in regions):
        raise TypeError
    array = jvm().java.lang.reflect.Array.newInstance(
        jvm().Class.forName("java.lang.String"), len(regions)
    )
    for at, region in enumerate(regions):
        array[at] = region
    return array


def _window(value: Sequence[float]) -> list[float]:
    if len(value) != 4:
        raise TypeError
    return [_real(end) for end in value]


# For each keyword: the library's method, what the value must be, and the method's arguments.
_SETTERS: dict[str, tuple[str, str, Callable[[Any], Sequence[object]]]] = {
    "tolerance": ("withTolerance", "a number", lambda value: [_real(value)]),
    "forward_error": ("withForwardError", "a number", lambda value: [_real(value)]),
    "digits": ("withDigits", "a whole number", lambda value: [_whole(value)]),
    "seed": ("withSeed", "a whole number of 63 bits", lambda value: [_whole(value, 63)]),
    "block_size": ("withBlockSize", "a number of rows", lambda value: [_whole(value)]),
    "leaf_size": ("withLeafSize", "a number of rows", lambda value: [_whole(value)]),
    "grid": ("withGrid", "a number of points", lambda value: [_whole(value)]),
    "left": ("withLeftVectors", "true or false", lambda value: [bool(value)]),
    "balance": ("withBalancing", "true or false", lambda value: [bool(value)]),
    "unperturbed": ("withUnperturbed", "true or false", lambda value: [bool(value)]),
    "select": ("withSelection", "a region such as 're>0', or a list", lambda v: [_regions(v)]),
    "window": ("withWindow", "(x0, x1, y0, y1)", _window),
}


def require_known(options: Options) -> None:
    """Refuses a misspelt keyword as Python would."""
    for name in options:
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")


def for_library(keywords: Mapping[str, object]) -> Java:
    """An ``EigenOptions``. The library checks the ranges."""
    options = jvm().shatter.api.EigenOptions.defaults()
    for name, value in keywords.items():
        if name in _SETTERS and value is not None:
            method, wanted, convert = _SETTERS[name]
            try:
                arguments = convert(value)
            except TypeError:
                raise ValueError(f"{name} must be {wanted}, not {value!r}") from None
            options = getattr(options, method)(*arguments)
    return options


def _for_reading(options: Options) -> dict[str, str]:
    return {
        name.replace("_", "-"): str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in options.items()
        if name in _OF_FILES and value is not None
    }


def for_frame(options: Options) -> dict[str, str]:
    """How to read a DataFrame."""
    named = _for_reading(options)
    shape = options.get("shape")
    if shape:
        named["shape"] = "x".join(str(int(side)) for side in shape)
    return named


def for_file(options: Options, which: int, matrices: int) -> dict[str, str]:
    """How to read one of a call's matrices, if it is a file."""
    named = _for_reading(options)
    variable = options.get("variable")
    if isinstance(variable, str):
        named["variable"] = variable
    elif variable is not None:
        if len(variable) != matrices:
            raise ValueError(f"variable must be one name, or one for each matrix, not {variable!r}")
        named["variable"] = variable[which]
    return named
