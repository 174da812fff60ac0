"""Decompositions of large dense matrices on Spark, called as in ``scipy.linalg``.

    w, v = shatter.eig(a)
    w = shatter.eigvals("jacobian.mtx", select="re>0")

A matrix is an array, a ``scipy.sparse`` matrix, a path, an MLlib matrix, or a Spark DataFrame of
entries, edges or rows. Arrays in give arrays out; the others give DataFrames of (row, column, real,
imag). Calls use the active ``SparkSession``, or start a local one. ``Options`` lists the keywords.
"""

from importlib.metadata import version

from shatter._errors import ResultTooLarge, ShatterError, ShatterWarning, ToleranceNotMet
from shatter._linalg import (
    count,
    eig,
    eigvals,
    inv,
    load,
    matmul,
    pseudospectrum,
    rurv,
    save,
    schur,
    sign,
    svd,
    svdvals,
)
from shatter._options import Options
from shatter._reply import PreciseEigenvalue
from shatter._results import (
    EigResult,
    MeasuredArray,
    PseudospectrumResult,
    Result,
    RurvResult,
    SchurResult,
    SvdResult,
)

__version__ = version("shatter")
__all__ = [
    "EigResult",
    "MeasuredArray",
    "Options",
    "PreciseEigenvalue",
    "PseudospectrumResult",
    "Result",
    "ResultTooLarge",
    "RurvResult",
    "SchurResult",
    "ShatterError",
    "ShatterWarning",
    "SvdResult",
    "ToleranceNotMet",
    "count",
    "eig",
    "eigvals",
    "inv",
    "load",
    "matmul",
    "pseudospectrum",
    "rurv",
    "save",
    "schur",
    "sign",
    "svd",
    "svdvals",
]
