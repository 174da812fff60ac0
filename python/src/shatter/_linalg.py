"""The calls, with the names and arguments of ``scipy.linalg`` where it has them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from pyspark.sql import DataFrame

from shatter._call import run
from shatter._inputs import MatrixLike, Sparse, is_local
from shatter._options import Options
from shatter._reply import Reply
from shatter._results import (
    EigResult,
    MeasuredArray,
    PseudospectrumResult,
    RurvResult,
    SchurResult,
    SvdResult,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SORTS = {"lhp": "re<0", "rhp": "re>0", "iuc": "abs<1", "ouc": "abs>1"}


@overload
def eig(
    a: MatrixLike,
    b: MatrixLike | None = None,
    left: bool = False,
    right: Literal[True] = True,
    *,
    select: str | Sequence[str] | None = None,
    forward_error: float | None = None,
    balance: bool = True,
    unperturbed: bool = False,
    digits: int | None = None,
    **options: Unpack[Options],
) -> EigResult: ...
@overload
def eig(
    a: MatrixLike,
    b: MatrixLike | None = None,
    left: bool = False,
    right: bool = True,
    *,
    select: str | Sequence[str] | None = None,
    forward_error: float | None = None,
    balance: bool = True,
    unperturbed: bool = False,
    digits: int | None = None,
    **options: Unpack[Options],
) -> EigResult | MeasuredArray: ...
def eig(
    a: MatrixLike,
    b: MatrixLike | None = None,
    left: bool = False,
    right: bool = True,
    *,
    select: str | Sequence[str] | None = None,
    forward_error: float | None = None,
    balance: bool = True,
    unperturbed: bool = False,
    digits: int | None = None,
    **options: Unpack[Options],
) -> EigResult | MeasuredArray:
    """Eigenvalues and eigenvectors: ``w, v = eig(a)``.

    The whole spectrum of one matrix is that of a matrix within ``backward_error`` of A, which has
    independent eigenvectors even if A has none. ``eigvals`` answers for A itself.

    Args:
        a: A square matrix.
        b: With it, the finite eigenpairs of A x = w B x.
        left: Whether to find left eigenvectors too: ``w, vl, vr``.
        right: Whether to give the right ones. Without them it is ``w, vl``, or just ``eigvals``.
        select: A region such as ``"re>0"``, ``"abs<1"``, ``"smallest:6"``, ``"rightmost:3"`` or
            ``"nearest:7@0.3-0.2i"``, or a list of regions to intersect.
        forward_error: Every error estimate must be within this, times the norm of A.
        balance: Whether rows and columns may be scaled where that helps.
        unperturbed: Whether to give A's own eigenvalues, as SciPy does, with vectors that may then
            be dependent.
        digits: From 1 to 100. The input is taken as exact, and the result's ``precise_values`` and
            ``vector_terms`` have so many correct digits.
        **options: See ``Options``.

    Raises:
        ValueError: For bad input, here and in every other call.
        ToleranceNotMet: If no attempt was accurate enough, here and in every other call.
    """
    own: dict[str, Any] = {"select": select, "forward_error": forward_error, "balance": balance}
    own["digits"] = digits
    if not left and not right:
        return run("eigvals", [a, b], _values, options, **own)
    publish = EigResult if right else EigResult._without_right
    return run("eig", [a, b], publish, options, left=left, unperturbed=unperturbed, **own)


def eigvals(
    a: MatrixLike,
    b: MatrixLike | None = None,
    *,
    select: str | Sequence[str] | None = None,
    forward_error: float | None = None,
    balance: bool = True,
    digits: int | None = None,
    **options: Unpack[Options],
) -> MeasuredArray:
    """The eigenvalues of A itself, as well as its structure determines them.

    They are complex, by descending real part, and carry their ``error_estimates``. The arguments
    are those of ``eig``.
    """
    own: dict[str, Any] = {"select": select, "forward_error": forward_error, "balance": balance}
    own["digits"] = digits
    return run("eigvals", [a, b], _values, options, **own)


def count(
    a: MatrixLike,
    b: MatrixLike | None = None,
    *,
    select: str | Sequence[str],
    digits: int | None = None,
    **options: Unpack[Options],
) -> int:
    """The number of eigenvalues in a region, as ``eig`` takes it, without computing them.

    Raises:
        ToleranceNotMet: If one lies too near the boundary to decide. Its ``result`` is the number
            of those that are sure to lie inside.
    """
    own: dict[str, Any] = {"select": select, "digits": digits}
    return run("count", [a, b], lambda reply: int(reply.report["selected"]), options, **own)


def schur(
    a: MatrixLike,
    output: Literal["real", "complex"] = "real",
    *,
    sort: Literal["lhp", "rhp", "iuc", "ouc"] | None = None,
    select: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> SchurResult:
    """The Schur form A = Q T Q^H: ``t, q = schur(a)``.

    Args:
        a: A square matrix.
        output: ``"complex"`` makes the T of a real array triangular, without 2 x 2 blocks.
        sort: SciPy's name of the region that comes first: ``t, q, selected``.
        select: The regions that come first, as ``eig`` takes them.
        **options: See ``Options``.
    """
    if output == "complex" and is_local(a):
        a = (a.tocoo() if isinstance(a, Sparse) else np.asanyarray(a)).astype(complex)
    elif output != "real":
        raise ValueError(f"output must be 'real', or 'complex' for an array, not {output!r}")
    if sort is not None and (sort not in _SORTS or select is not None):
        raise ValueError(f"sort must be one of {', '.join(_SORTS)}, and stand without select")
    first = select if sort is None else _SORTS[sort]
    return run("schur", [a], lambda got: SchurResult(got, sort is not None), options, select=first)


@overload
def svd(
    a: MatrixLike,
    full_matrices: bool = False,
    compute_uv: Literal[True] = True,
    *,
    select: str | None = None,
    **options: Unpack[Options],
) -> SvdResult: ...
@overload
def svd(
    a: MatrixLike,
    full_matrices: bool = False,
    *,
    compute_uv: Literal[False],
    select: str | None = None,
    **options: Unpack[Options],
) -> MeasuredArray: ...
def svd(
    a: MatrixLike,
    full_matrices: bool = False,
    compute_uv: bool = True,
    *,
    select: str | None = None,
    **options: Unpack[Options],
) -> SvdResult | MeasuredArray:
    """The thin singular value decomposition of a matrix of any shape: ``u, s, vh = svd(a)``.

    Unlike in SciPy, ``full_matrices`` must be false. With ``select="largest:10"`` it finds only
    the ten leading triplets.
    """
    if not compute_uv:
        return svdvals(a, select=select, **options)
    if full_matrices:
        raise ValueError("full_matrices must be False: only the thin decomposition is computed")
    return run("svd", [a], SvdResult, options, select=_largest(select))


def _largest(select: str | None) -> str | None:
    """The library would ignore any other selection."""
    if select is not None and not str(select).strip().lower().startswith("largest"):
        raise ValueError(f"svd takes no selection but 'largest:K', not {select!r}")
    return select


def svdvals(
    a: MatrixLike, *, select: str | None = None, **options: Unpack[Options]
) -> MeasuredArray:
    """The singular values, descending. They cost as much as ``svd``, whose vectors verify them."""
    return run("svd", [a], _singular_values, options, drop=True, select=_largest(select))


def pseudospectrum(
    a: MatrixLike,
    *,
    window: Sequence[float] | None = None,
    grid: int | None = None,
    **options: Unpack[Options],
) -> PseudospectrumResult:
    """The least singular value of z - A on a grid: ``x, y, sigma_min = pseudospectrum(a)``.

    Args:
        a: A square matrix. If it is larger than a leaf, the values are upper bounds.
        window: ``(x0, x1, y0, y1)``, ends included. The default lies around the spectrum.
        grid: The points on each side.
        **options: See ``Options``.
    """
    return run("pseudospectrum", [a], PseudospectrumResult, options, window=window, grid=grid)


def matmul(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> MeasuredArray | DataFrame:
    """The product of two matrices of any conforming shapes."""
    if b is None:
        raise ValueError("B must be a matrix, not None")
    return run("multiply", [a, b], _matrix, options)


def inv(a: MatrixLike, **options: Unpack[Options]) -> MeasuredArray | DataFrame:
    """The inverse. A matrix that is singular to working precision raises ``LinAlgError``."""
    return run("inverse", [a], _matrix, options)


def sign(a: MatrixLike, **options: Unpack[Options]) -> MeasuredArray | DataFrame:
    """The matrix sign, as ``signm``. An eigenvalue on the imaginary axis raises ``LinAlgError``."""
    return run("sign", [a], _matrix, options)


def rurv(a: MatrixLike, **options: Unpack[Options]) -> RurvResult:
    """The randomized rank-revealing QR factorization A = U R V: ``u, r, v = rurv(a)``."""
    return run("rurv", [a], RurvResult, options)


def load(a: MatrixLike, **options: Unpack[Options]) -> MeasuredArray | DataFrame:
    """A file of any format as a DataFrame. With ``gather=True``, any matrix as an array."""
    return run("load", [a], _matrix, options)


def save(path: str | os.PathLike[str], a: MatrixLike, **options: Unpack[Options]) -> None:
    """Writes a matrix as .npy, .mtx, .csv or .parquet, replacing a file whole or not at all."""
    run("save", [a], lambda reply: None, options, drop=True, target=path)


def _values(reply: Reply) -> MeasuredArray:
    return MeasuredArray._of(reply.eigenvalues(), reply)


def _singular_values(reply: Reply) -> MeasuredArray:
    return MeasuredArray._of(reply.arrays["s"], reply)


def _matrix(reply: Reply) -> MeasuredArray | DataFrame:
    matrix = reply.matrices["matrix"]
    return matrix if isinstance(matrix, DataFrame) else MeasuredArray._of(matrix, reply)
