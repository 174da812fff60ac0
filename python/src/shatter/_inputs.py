"""Hands each kind of matrix to the library. Arrays cross as files, and nothing is gathered."""

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyspark.sql import DataFrame, SparkSession

from shatter._options import Options, for_file, for_frame
from shatter._session import Java, jvm


@runtime_checkable
class Sparse(Protocol):
    """A matrix or array of ``scipy.sparse``."""

    def tocoo(self) -> Any: ...  # noqa: ANN401


class DistributedMatrix(Protocol):
    """One of MLlib's. PySpark 3.5 cannot import that package on Python 3.12 without setuptools."""

    def numRows(self) -> int: ...


MatrixLike: TypeAlias = ArrayLike | Sparse | str | os.PathLike[str] | DataFrame | DistributedMatrix


def is_local(matrix: object) -> bool:
    """Whether this process holds the entries."""
    return not (isinstance(matrix, str | os.PathLike) or _is_frame(matrix) or _is_mllib(matrix))


def _is_mllib(matrix: object, kind: str = "DistributedMatrix") -> bool:
    # Whoever has such a matrix has imported its module.
    module = sys.modules.get("pyspark.mllib.linalg.distributed")
    return module is not None and isinstance(matrix, getattr(module, kind))


def owner(matrices: Sequence[object]) -> object:
    """The session of the first DataFrame, or None."""
    return next((getattr(one, "sparkSession", None) for one in matrices if _is_frame(one)), None)


def _is_frame(matrix: object) -> bool:
    # PySpark 3.5's DataFrame for Spark Connect is no subclass of the classic one.
    return isinstance(matrix, DataFrame) or hasattr(type(matrix), "sparkSession")


class Inputs:
    """Makes the ``InputMatrix`` of each of a call's matrices."""

    def __init__(self, spark: SparkSession, uploads: Java, folder: Path, options: Options) -> None:
        self._shares_files = spark.sparkContext._jsc.isLocal()
        self._uploads = uploads
        self._folder = folder
        self._options = options
        self._api = jvm().shatter.api.InputMatrix

    def of(self, matrices: Sequence[MatrixLike]) -> list[Java]:
        """Files and DataFrames are not looked at until the call runs."""
        made = []
        for which, matrix in enumerate(matrices):
            if isinstance(matrix, DataFrame):
                made.append(self._api.ofTable(matrix._jdf, for_frame(self._options)))
            elif isinstance(matrix, str | os.PathLike):
                reading = for_file(self._options, which, len(matrices))
                made.append(self._api.read(hadoop_path(matrix), reading))
            elif _is_mllib(matrix):
                made.append(self._mllib(matrix))
            elif isinstance(matrix, Sparse):
                made.append(self._sparse(matrix.tocoo(), "AB"[which]))
            else:
                made.append(self._dense(matrix, "AB"[which]))
        return made

    def unnamed(self, message: str) -> str:
        """The message, with the letters of the arrays in place of their files."""
        for letter in "AB":
            message = message.replace(f"file:{self._folder / letter}.npy", letter)
        return message

    def _mllib(self, matrix: Any) -> Java:  # noqa: ANN401
        if _is_mllib(matrix, "RowMatrix"):
            refusal = "the rows of a RowMatrix have no order; give an IndexedRowMatrix"
            raise ValueError(refusal)
        return self._api.ofAnyShape(matrix._java_matrix_wrapper._java_model)

    def _dense(self, matrix: Any, letter: str) -> Java:  # noqa: ANN401
        if np.ma.is_masked(matrix):
            raise ValueError(f"{letter} has masked entries; fill them")
        array = np.asarray(matrix.toArray() if hasattr(matrix, "toArray") else matrix)
        _require_matrix(array.shape, letter)
        array = _doubles(array, letter)
        if self._shares_files:
            file = self._folder / f"{letter}.npy"
            # NumPy writes any other layout an entry at a time.
            np.save(file, array if array.flags.f_contiguous else np.ascontiguousarray(array))
            return self._api.read(f"file:{file}")
        return self._planes(array, array.shape, self._uploads.dense, np.transpose)

    def _sparse(self, entries: Any, letter: str) -> Java:  # noqa: ANN401
        _require_matrix(entries.shape, letter)
        return self._planes(
            _doubles(entries.data, letter),
            entries.shape,
            self._uploads.sparse,
            lambda plane: np.column_stack([entries.row, entries.col, plane]),
        )

    def _planes(
        self,
        values: NDArray[Any],
        shape: tuple[int, ...],
        upload: Java,
        arrange: Callable[[NDArray[Any]], NDArray[Any]],
    ) -> Java:
        file = self._folder / "plane"
        planes = []
        for plane in (values.real, values.imag) if np.iscomplexobj(values) else (values,):
            np.ascontiguousarray(arrange(plane), "<f8").tofile(file)
            planes.append(upload(str(file), *map(int, shape)))
        file.unlink()
        return self._api.complex(*planes) if len(planes) == 2 else planes[0]


def hadoop_path(path: str | os.PathLike[str]) -> str:
    """A ``Path`` is a local file. So is a relative string, where Hadoop's default is local."""
    if not isinstance(path, str):
        return f"file:{os.path.abspath(path)}"
    hadoop = SparkSession.builder.getOrCreate().sparkContext._jsc.hadoopConfiguration()
    has_scheme = ":/" in path and "/" not in path.partition(":/")[0]
    if path and not has_scheme and hadoop.get("fs.defaultFS").startswith("file:"):
        # The JVM's working directory does not follow os.chdir.
        return os.path.abspath(os.path.expanduser(path))
    return path


def require_doubles(matrices: Sequence[MatrixLike]) -> None:
    """Refuses local numbers that would be rounded on their way, since they are taken as exact."""
    for matrix, letter in zip(matrices, "AB", strict=False):
        if not is_local(matrix) or hasattr(matrix, "toArray"):
            continue
        array = np.asarray(matrix.tocoo().data if isinstance(matrix, Sparse) else matrix)
        doubles = _doubles(array, letter)
        if array.dtype.kind in "iu":
            large = abs(doubles) >= 2**53
            array, doubles = array[large].astype(object), doubles[large]
        if np.any((array != doubles) & np.isfinite(doubles)):
            raise ValueError(
                f"{letter} holds numbers that are no doubles, and digits would take them as "
                "rounded; write them to a CSV or Matrix Market file, and give its path"
            )


def _require_matrix(shape: tuple[int, ...], letter: str) -> None:
    if len(shape) != 2 or 0 in shape or max(shape).bit_length() > 31:
        raise ValueError(f"{letter} must be a matrix with entries, but has the shape {shape}")


def _doubles(array: NDArray[Any], letter: str) -> NDArray[Any]:
    if array.dtype.kind in "biufO":
        try:
            return array.astype(np.float64, copy=False)
        except (TypeError, ValueError):
            pass
    elif array.dtype.kind == "c":
        return array.astype(np.complex128, copy=False)
    raise ValueError(f"{letter} must hold numbers, not {array.dtype}")
