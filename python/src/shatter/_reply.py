"""Reads what the JVM has left of a result."""

import math
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import DataFrame, SparkSession

from shatter._session import Java

Matrix: TypeAlias = NDArray[Any] | DataFrame


class PreciseEigenvalue(NamedTuple):
    """An eigenvalue to all the digits that were found. A true one is within twice the estimate."""

    real: Decimal
    imag: Decimal
    error_estimate: float


@dataclass(frozen=True)
class Reply:
    """A result's parts by name. ``call`` holds the tiles behind any DataFrames."""

    summary: str
    warnings: list[str]
    notes: list[str]
    labels: list[str]
    report: dict[str, Any]
    page: str
    precise: list[PreciseEigenvalue]
    arrays: dict[str, NDArray[np.float64]]
    matrices: dict[str, Matrix]
    call: Java

    def figure(self, key: str) -> float:
        """A number of the report; NaN where it does not apply."""
        value = self.report.get(key)
        return math.nan if value is None else float(value)

    def terms(self, name: str) -> list[Matrix]:
        """The matrices whose sum is the one of this name, largest first."""
        return [term for key, term in self.matrices.items() if key.partition("_")[0] == name]

    def eigenvalues(self, name: str = "values") -> NDArray[np.complex128]:
        """The first two columns of a table of eigenvalues."""
        return self.arrays[name].reshape(-1, 4)[:, :2].copy().view(np.complex128).ravel()

    def conditions(self) -> NDArray[np.float64]:
        """The table's third column."""
        return self.arrays["values"][2::4].copy()

    def error_estimates(self) -> NDArray[np.float64]:
        """The table's fourth column."""
        return self.arrays["values"][3::4].copy()


def read(
    described: dict[str, Any], folder: Path, call: Java, spark: SparkSession, gathered: bool
) -> Reply:
    """Takes the arrays out of the folder, which may then go."""
    matrices: dict[str, Matrix] = {
        name: _array(folder / name, *shape) if gathered else DataFrame(call.frame(name), spark)
        for name, shape in described["matrices"].items()
    }
    return Reply(
        described["summary"],
        described["warnings"],
        described["notes"],
        described["labels"],
        described["report"],
        described["page"],
        [PreciseEigenvalue(Decimal(x), Decimal(y), float(e)) for x, y, e in described["precise"]],
        {name: np.fromfile(folder / name, "<f8") for name in described["arrays"]},
        matrices,
        None if gathered or not matrices else call,
    )


def _array(stem: Path, rows: int, columns: int, is_complex: bool) -> NDArray[Any]:
    array = np.zeros((rows, columns), np.complex128 if is_complex else np.float64, order="F")
    for plane in ("real", "imag") if is_complex else ("real",):
        with open(f"{stem}.{plane}", "rb") as tiles:
            while (place := np.fromfile(tiles, "<f8", 4)).size:
                row, column, height, width = map(int, place)
                tile = np.fromfile(tiles, "<f8", height * width).reshape(width, height).T
                getattr(array, plane)[row : row + height, column : column + width] = tile
    return array
