"""What goes wrong is said in Python's terms, and leaves the session usable."""

import os
import signal
import threading
import time
from collections.abc import Callable

import numpy as np
import pytest
import shatter
from pyspark.sql import SparkSession

pytestmark = pytest.mark.usefixtures("spark")

A = np.random.default_rng(2).standard_normal((60, 60))


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("^A.*NaN", lambda: shatter.eig(np.full((3, 3), np.nan))),
        ("must be square", lambda: shatter.eig(A[:5])),
        (r"shape \(60,\)", lambda: shatter.eig(A[0])),
        ("must hold numbers", lambda: shatter.eig([["a"]])),
        ("masked", lambda: shatter.eig(np.ma.masked_less(A, 0))),
        ("singular", lambda: shatter.inv(np.ones((2, 2)))),
        ("no such file", lambda: shatter.eig("none.mtx")),
        ("a region is", lambda: shatter.eig(A, select="re=0")),
        ("tolerance must be above 0", lambda: shatter.eig(A, tolerance=2)),
        ("leaf_size must be", lambda: shatter.eig(A, leaf_size=1.5)),
        (
            "must have the columns",
            lambda: shatter.eig(SparkSession.active().sql("SELECT 'a', 'b'")),
        ),
    ],
)
def test_bad_input_is_one_line(words: str, call: Callable[[], object]) -> None:
    with pytest.raises(ValueError, match=words) as raised:
        call()
    assert "\n" not in str(raised.value)
    assert raised.value.__context__ is None or raised.value.__suppress_context__


def test_a_numerical_failure_is_a_linalg_error() -> None:
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        shatter.inv(np.ones((2, 2)))
    with pytest.raises(ValueError, match="square") as raised:
        shatter.inv(A[:5])
    assert not isinstance(raised.value, np.linalg.LinAlgError)
    assert issubclass(shatter.ToleranceNotMet, np.linalg.LinAlgError)


def test_a_misspelt_keyword_is_refused() -> None:
    with pytest.raises(TypeError, match="tolerence"):
        shatter.eig(A, tolerence=1e-3)


def test_a_miss_hands_over_the_best_result() -> None:
    with pytest.raises(shatter.ToleranceNotMet, match="can be reached") as raised:
        shatter.eig(A[:4, :4], tolerance=1e-30)
    assert raised.value.result.vectors.shape == (4, 4)


def test_a_shattered_matrix_warns() -> None:
    with pytest.warns(shatter.ShatterWarning) as heard:
        result = shatter.eig(np.eye(8, k=1))
    assert any("from A's own" in str(warning.message) for warning in heard)
    assert heard[0].filename == __file__
    assert not result.unperturbed_values.any()


def test_ctrl_c_ends_a_solve_that_shows_its_progress(
    spark: SparkSession, capsys: pytest.CaptureFixture[str]
) -> None:
    def press_once_the_bar_shows() -> None:
        while "/60 [" not in capsys.readouterr().err:
            time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    cached = set(spark.sparkContext._jsc.getPersistentRDDs())
    threading.Thread(target=press_once_the_bar_shows, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        shatter.eig(A, block_size=2, leaf_size=1, progress=True)  # Thousands of jobs.
    assert set(spark.sparkContext._jsc.getPersistentRDDs()) <= cached
    assert shatter.eigvals([[4]]) == 4
