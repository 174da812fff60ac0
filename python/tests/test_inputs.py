"""Every kind of matrix arrives with each entry in its place."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import shatter
from numpy.testing import assert_allclose, assert_array_equal
from pyspark.mllib.linalg import Matrices
from pyspark.mllib.linalg.distributed import CoordinateMatrix
from pyspark.sql import DataFrame, SparkSession

pytestmark = pytest.mark.usefixtures("spark")

A = np.arange(35.0).reshape(5, 7)


@pytest.mark.parametrize(
    "given", [A, A.T, A[::2, ::-3], A.astype(">i2"), A > 9, A.astype("c8") * 1j, A.tolist()]
)
def test_arrays_of_any_layout_and_type(given: np.ndarray) -> None:
    assert_array_equal(shatter.load(given, block_size=2), given)


def test_sparse_and_mllib_matrices(spark: SparkSession) -> None:
    assert_array_equal(shatter.load(scipy.sparse.csr_array(A * (1 + 2j))), A * (1 + 2j))
    assert_array_equal(shatter.load(scipy.sparse.csc_matrix((2, 3))), np.zeros((2, 3)))
    assert_array_equal(shatter.load(Matrices.dense(5, 7, A.T.ravel())), A)
    entries = CoordinateMatrix(
        spark.range(35).selectExpr("id DIV 7", "id % 7", "double(id)").rdd.map(tuple)
    )
    for matrix in (entries, entries.toIndexedRowMatrix(), entries.toBlockMatrix(2, 3)):
        assert_array_equal(shatter.load(matrix, gather=True), A)


def test_dataframes_give_dataframes_that_can_go_back_in(spark: SparkSession) -> None:
    entries = spark.range(6).selectExpr("id DIV 2 row", "id % 2 column", "id real", "1 imag")
    with shatter.svd(entries) as (u, s, vh):
        assert isinstance(vh, DataFrame)
        product = shatter.load(u, gather=True) * s @ shatter.load(vh, gather=True)
    assert_allclose(product, np.arange(6).reshape(3, 2) + 1j, atol=1e-13)
    assert shatter.load(entries, shape=(4, 4), gather=True).shape == (4, 4)


def test_a_real_result_stays_real() -> None:
    product = shatter.matmul(shatter.load(A, gather=False), A.T, gather=True)
    assert product.dtype == np.float64
    assert_array_equal(product, A @ A.T)


def test_named_edges_give_labels_and_warn_if_each_comes_once(spark: SparkSession) -> None:
    edges = spark.sql("SELECT * FROM VALUES ('oak', 'elm', 2) AS t(src, dst, weight)")
    with pytest.warns(shatter.ShatterWarning, match="--symmetric"):
        assert shatter.eigvals(edges).labels == ["elm", "oak"]
    assert_allclose(shatter.eigvals(edges, symmetric=True), [2, -2])


@pytest.mark.filterwarnings("ignore::shatter.ShatterWarning")
def test_a_wide_table_warns_of_shuffled_rows(spark: SparkSession) -> None:
    wide = spark.range(2).selectExpr("id + 0.5 a", "id * 3 b").repartition(2)
    assert "no particular order" in shatter.load(wide, gather=True).warnings[0]
    in_order = shatter.load(wide.orderBy("a"), gather=True)
    assert (in_order.tolist(), in_order.warnings) == ([[0.5, 0], [1.5, 3]], [])


def test_the_dataframes_of_a_pencil_share_a_size(spark: SparkSession) -> None:
    a = spark.range(3).selectExpr("id row", "id column", "id + 1 value")
    w = shatter.eigvals(a, a.where("row < 2").selectExpr("row", "column", "1 value"))
    assert_allclose(w, [2, 1])
    assert w.report["infinite"] == 1


def test_files(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    shatter.save("a b.mtx", A)
    assert_array_equal(scipy.io.mmread(tmp_path / "a b.mtx"), A)
    scipy.io.savemat("pair.mat", {"K": np.diag([6.0, 2]), "M": 2 * np.eye(2)})
    assert_allclose(shatter.eigvals("pair.mat", Path("pair.mat"), variable=("K", "M")), [3, 1])
