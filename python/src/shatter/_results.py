"""Results that unpack as SciPy's do, and carry what was measured of them."""

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import DataFrame

from shatter._reply import Matrix, PreciseEigenvalue, Reply

if TYPE_CHECKING:
    from typing_extensions import Self


def _html(summary: str, warnings: list[str], page: str) -> str:
    if page:
        # A frame keeps the page's styles out of the notebook.
        style = "width: 100%; height: 52em; border: 0; background: #fff"
        return f'<iframe sandbox style="{style}" srcdoc="{escape(page)}"></iframe>'
    lines = [summary, *(f"Warning: {warning}" for warning in warnings)]
    return "".join(f"<p>{escape(line)}</p>" for line in lines)


class Result:
    """What every decomposition has. It unpacks and is indexed like SciPy's tuple.

    Attributes:
        residual: The measured relative error of the defining identity.
        summary: A line or two for people.
        warnings: What was also said through ``warnings``.
        notes: What the reader of a file or a DataFrame had to decide.
        report: Settings and measurements, under the keys of the command's ``report.json``.
        labels: The node of each row, if the input was a list of edges; else empty.
    """

    _parts: tuple[Any, ...]

    def __init__(self, reply: Reply) -> None:
        self.residual = reply.figure("residual")
        self.summary = reply.summary
        self.warnings = reply.warnings
        self.notes = reply.notes
        self.report = reply.report
        self.labels = reply.labels
        self._page = reply.page
        self._call = reply.call

    def close(self) -> None:
        """Frees the tiles behind its DataFrames now, and not only when they are garbage."""
        if self._call is not None:
            self._call.close()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[Any]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __getitem__(self, index: int | slice) -> Any:  # noqa: ANN401
        return self._parts[index]

    def __repr__(self) -> str:
        return "\n".join([self.summary, *self.notes])

    def _repr_html_(self) -> str:
        return _html(self.summary, self.warnings, self._page)


class EigResult(Result):
    """``w, v``, or with left vectors ``w, vl, vr``.

    Attributes:
        values: Complex, by descending real part, then descending imaginary part.
        vectors: Column j belongs to value j.
        left_vectors: None unless they were asked for.
        error_estimates: A true eigenvalue lies within twice this of each value.
        conditions: The condition number of each value.
        backward_error: The measured |A - V D inv(V)| / |A|; NaN for a selection, a pencil or
            unperturbed pairs.
        unperturbed_values: A's own eigenvalues, which differ from ``values`` after shattering.
        precise_values: With ``digits``, the values as ``Decimal`` parts; else empty.
        vector_terms: Matrices of doubles whose exact sum is the vectors to those digits. The first
            is ``vectors``.
        left_vector_terms: The same for the left vectors; empty unless they were asked for.
    """

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.values = reply.eigenvalues()
        self.vectors = reply.matrices["vectors"]
        self.left_vectors = reply.matrices.get("left")
        self.error_estimates = reply.error_estimates()
        self.conditions = reply.conditions()
        self.backward_error = reply.figure("backwardError")
        self.unperturbed_values = reply.eigenvalues("unperturbed")
        self.precise_values = reply.precise
        self.vector_terms = reply.terms("vectors")
        self.left_vector_terms = reply.terms("left")
        left = () if self.left_vectors is None else (self.left_vectors,)
        self._parts = (self.values, *left, self.vectors)

    @classmethod
    def _without_right(cls, reply: Reply) -> "EigResult":
        result = cls(reply)
        result._parts = result._parts[:-1]
        return result


class SchurResult(Result):
    """``t, q`` with A = Q T Q^H, or with ``sort`` also ``selected``.

    Attributes:
        values: The eigenvalues, in the order of T's diagonal.
        selected: How many the selection took: so many columns of Q span their subspace.
    """

    def __init__(self, reply: Reply, counted: bool = False) -> None:
        super().__init__(reply)
        self.t = reply.matrices["t"]
        self.q = reply.matrices["q"]
        self.values = reply.eigenvalues()
        self.selected = int(reply.report.get("selected", 0))
        self._parts = (self.t, self.q, self.selected) if counted else (self.t, self.q)


class SvdResult(Result):
    """``u, s, vh`` of the thin A = U diag(s) Vh, with s descending."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.u = reply.matrices["u"]
        self.s = reply.arrays["s"]
        self.vh = _adjoint(reply.matrices["v"])
        self._parts = (self.u, self.s, self.vh)


def _adjoint(matrix: Matrix) -> Matrix:
    if isinstance(matrix, DataFrame):
        return matrix.selectExpr("`column` AS `row`", "`row` AS `column`", "real", "-imag AS imag")
    return matrix.conj().T


class RurvResult(Result):
    """``u, r, v`` with A = U R V: U and V unitary, R upper triangular and rank-revealing."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.u, self.r, self.v = self._parts = tuple(reply.matrices[name] for name in "urv")


class PseudospectrumResult(Result):
    """``x, y, sigma_min``, as Matplotlib's ``contour`` takes them: row i belongs to y[i]."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.x = reply.arrays["x"]
        self.y = reply.arrays["y"]
        self.sigma_min = reply.arrays["sigma"].reshape(self.x.size, self.y.size).T
        self._parts = (self.x, self.y, self.sigma_min)


class MeasuredArray(np.ndarray[Any, np.dtype[Any]]):
    """An array with the attributes of a ``Result``, where SciPy returns a bare array.

    Eigenvalues also have ``error_estimates``, ``conditions`` and ``precise_values``, in the order
    that they came in. Nothing that is sliced, copied or computed from it has any of them.
    """

    residual: float
    summary: str
    warnings: list[str]
    notes: list[str]
    report: dict[str, Any]
    labels: list[str]
    error_estimates: NDArray[np.float64]
    conditions: NDArray[np.float64]
    precise_values: list[PreciseEigenvalue]
    _page: str

    @classmethod
    def _of(cls, array: NDArray[Any], reply: Reply) -> "MeasuredArray":
        measured = array.view(cls)
        vars(measured).update(vars(Result(reply)), _call=None)
        if "values" in reply.arrays:
            measured.error_estimates = reply.error_estimates()
            measured.conditions = reply.conditions()
            measured.precise_values = reply.precise
        return measured

    def __getitem__(self, key: Any) -> Any:  # noqa: ANN401
        return self.view(np.ndarray)[key]

    def __array_wrap__(self, array: Any, context: Any = None, scalar: bool = False) -> Any:  # noqa: ANN401
        return array[()] if array.ndim == 0 else array

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))

    def _repr_html_(self) -> str | None:
        page = getattr(self, "_page", "")
        return _html(self.summary, self.warnings, page) if page else None
